/** The point database. */
@NullMarked
package io.ferrule.points;

import org.jspecify.annotations.NullMarked;
