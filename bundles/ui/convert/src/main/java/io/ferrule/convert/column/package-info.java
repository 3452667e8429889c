/** Finds a sheet's header rows and what each column holds. Also the options and the findings. */
@NullMarked
package io.ferrule.convert.column;

import org.jspecify.annotations.NullMarked;
