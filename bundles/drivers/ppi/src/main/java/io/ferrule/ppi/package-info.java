/** The PPI master, which reads and writes Siemens S7-200 PLCs. */
@NullMarked
package io.ferrule.ppi;

import org.jspecify.annotations.NullMarked;
