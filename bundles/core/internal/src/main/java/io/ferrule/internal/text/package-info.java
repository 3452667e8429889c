/** Finding out how an editor or a spreadsheet encoded a text file. */
@NullMarked
package io.ferrule.internal.text;

import org.jspecify.annotations.NullMarked;
