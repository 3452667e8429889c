/**
 * Turns a CSV file into a header and rows of cells, as editors and spreadsheets save it. Not
 * exported.
 */
@NullMarked
package io.ferrule.mapping.csv;

import org.jspecify.annotations.NullMarked;
