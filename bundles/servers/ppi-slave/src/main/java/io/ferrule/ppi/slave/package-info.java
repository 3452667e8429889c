/** Serves points to a PPI master as the V memory of an S7-200. */
@NullMarked
package io.ferrule.ppi.slave;

import org.jspecify.annotations.NullMarked;
