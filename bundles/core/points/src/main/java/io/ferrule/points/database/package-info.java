/** The point database, and the writes and on-demand reads that wait in it for a driver. */
@NullMarked
package io.ferrule.points.database;

import org.jspecify.annotations.NullMarked;
