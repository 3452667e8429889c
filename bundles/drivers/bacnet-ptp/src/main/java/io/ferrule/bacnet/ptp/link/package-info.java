/**
 * What is specific to PTP: the port that devices share, its half-router, each device's turn on the
 * link, and reading ahead.
 */
@NullMarked
package io.ferrule.bacnet.ptp.link;

import org.jspecify.annotations.NullMarked;
