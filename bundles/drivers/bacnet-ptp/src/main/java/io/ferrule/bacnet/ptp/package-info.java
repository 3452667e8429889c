/**
 * Polls and commands BACnet devices across a PTP link. A {@code Trunk} is the link of one port, and
 * each device behind it has a {@code Client}.
 */
@NullMarked
package io.ferrule.bacnet.ptp;

import org.jspecify.annotations.NullMarked;
