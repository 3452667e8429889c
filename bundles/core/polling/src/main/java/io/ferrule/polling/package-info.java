/**
 * All that drivers have in common: the schedule, retries, offline logic, reads on demand, writes,
 * and the events to and from the point database.
 *
 * <p>A driver's component owns one {@link io.ferrule.polling.Devices}, and its plans are {@link
 * io.ferrule.polling.DevicePlan}s. A master on a half-duplex line then supplies only a {@link
 * io.ferrule.polling.Dialect}; any other implements {@link io.ferrule.polling.Link}.
 */
@Export
@Version("1.2.0")
@NullMarked
package io.ferrule.polling;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
