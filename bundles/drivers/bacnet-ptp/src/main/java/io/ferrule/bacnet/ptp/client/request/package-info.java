/**
 * Finds a remote device and sends it confirmed requests. It reaches the data link only through
 * {@code ClientNetwork}.
 */
@NullMarked
package io.ferrule.bacnet.ptp.client.request;

import org.jspecify.annotations.NullMarked;
