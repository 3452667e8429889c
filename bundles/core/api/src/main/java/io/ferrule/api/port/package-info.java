/**
 * Leases on the ports of the transport bundle, which keeps the ports open while drivers and servers
 * start and stop. Every time given as a {@code long} is on the clock of {@link
 * io.ferrule.api.port.Loop#now()}.
 */
@Export
@Version("1.2.0")
@NullMarked
package io.ferrule.api.port;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
