package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;

/**
 * A Data frame that has begun to arrive.
 *
 * @param soFar the start of its NPDU, whose checksum has not been checked yet
 * @param wholeAt the earliest time at which the whole frame can have arrived
 */
public record Arriving(Octets soFar, long wholeAt) {}
