package io.ferrule.cm4;

/**
 * Where a point comes from.
 *
 * @param gasPoint 1 to 4 if it is a concentration or alarm level of that point; else 0
 */
record Source(Request request, int gasPoint) {}
