/**
 * Owns every serial port and socket, and leases them to drivers and servers. This package has the
 * components, and a port's keys and plan. All work for a port runs inside its {@code PortLoop};
 * unless a class says otherwise, that loop guards its state.
 */
@NullMarked
package io.ferrule.transport;

import org.jspecify.annotations.NullMarked;
