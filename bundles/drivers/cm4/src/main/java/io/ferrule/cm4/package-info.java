/**
 * Reads CM4 toxic-gas monitors: their packets, the points built from each reply, and the care that
 * keeps a late reply or an idle monitor's zero from passing as a reading.
 */
@NullMarked
package io.ferrule.cm4;

import org.jspecify.annotations.NullMarked;
