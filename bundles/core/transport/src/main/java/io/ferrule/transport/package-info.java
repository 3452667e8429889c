/**
 * Owns every serial port and TCP socket, and lends them out. A {@code Port} joins a {@code Link},
 * which opens channels, to the leases that use them. Whatever thread has work for a port does it
 * inside that port's {@code PortLoop}; unless a class says otherwise, the loop guards its state.
 */
@NullMarked
package io.ferrule.transport;

import org.jspecify.annotations.NullMarked;
