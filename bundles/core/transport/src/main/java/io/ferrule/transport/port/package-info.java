/**
 * What serial and TCP ports share. A {@code ManagedPort} joins a {@code PortLink}, which opens
 * channels, to the leases that use them.
 */
@NullMarked
package io.ferrule.transport.port;

import org.jspecify.annotations.NullMarked;
