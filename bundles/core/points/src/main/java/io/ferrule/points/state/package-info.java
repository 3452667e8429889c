/**
 * What is known of each device and point: declarations, readings, health and priority slots. The
 * database's lock guards all of it.
 */
@NullMarked
package io.ferrule.points.state;

import org.jspecify.annotations.NullMarked;
