/** Reads CSV, TSV and XLSX files into rows of text, within limits. It knows nothing of Modbus. */
@NullMarked
package io.ferrule.convert.file;

import org.jspecify.annotations.NullMarked;
