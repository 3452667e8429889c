/** The notations that makers use within one cell: addresses, areas, types and numbers. */
@NullMarked
package io.ferrule.convert.cell;

import org.jspecify.annotations.NullMarked;
