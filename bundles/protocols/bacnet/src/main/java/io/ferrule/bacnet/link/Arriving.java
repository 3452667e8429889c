package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;

/**
 * A Data frame that has begun to arrive.
 *
 * @param soFar the start of its NPDU, which no checksum vouches for yet
 * @param wholeAt the soonest that the rest can have crossed the line
 */
public record Arriving(Octets soFar, long wholeAt) {}
