/**
 * The built-in points: where each is in its reply, and when it is a fault, so that the zero of an
 * idle monitor is never served as a good reading.
 */
@NullMarked
package io.ferrule.cm4.point;

import org.jspecify.annotations.NullMarked;
