/** Reads the cells of a table's lines into checked rows. Not exported. */
@NullMarked
package io.ferrule.mapping.table;

import org.jspecify.annotations.NullMarked;
