/** The routes that list, read and write points. */
@NullMarked
package io.ferrule.console.points;

import org.jspecify.annotations.NullMarked;
