/** Turns a sheet's rows into a table's rows, one aspect at a time, and checks the result. */
@NullMarked
package io.ferrule.convert.row;

import org.jspecify.annotations.NullMarked;
