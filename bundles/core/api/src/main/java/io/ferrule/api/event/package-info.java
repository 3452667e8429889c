/**
 * The messages that drivers and the point database exchange over EventAdmin. Every time given as a
 * {@code long} is a {@link System#nanoTime()} reading.
 */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.api.event;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
