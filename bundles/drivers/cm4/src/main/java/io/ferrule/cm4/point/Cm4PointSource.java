package io.ferrule.cm4.point;

import io.ferrule.cm4.packet.Cm4Request;

/**
 * Where a point comes from.
 *
 * @param gasPoint 1 to 4 if it is a concentration or alarm level of that point; else 0
 */
public record Cm4PointSource(Cm4Request request, int gasPoint) {}
