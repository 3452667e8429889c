/** The link layer of a station that answers PPI masters on a port. Not exported. */
@NullMarked
package io.ferrule.s7.station;

import org.jspecify.annotations.NullMarked;
