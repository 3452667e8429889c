/**
 * Remote objects as points: their table addresses, and reading and writing their Present_Value, on
 * any data link.
 */
@NullMarked
package io.ferrule.bacnet.ptp.client.point;

import org.jspecify.annotations.NullMarked;
