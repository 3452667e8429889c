/**
 * The BACnet PTP driver: its component and keys. The packages under {@code client} are a BACnet
 * client for any data link, and must not use {@code link}, which runs that client over PTP.
 */
@NullMarked
package io.ferrule.bacnet.ptp;

import org.jspecify.annotations.NullMarked;
