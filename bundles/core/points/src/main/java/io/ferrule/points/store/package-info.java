/** Keeps the priority slots across a restart. */
@NullMarked
package io.ferrule.points.store;

import org.jspecify.annotations.NullMarked;
