/**
 * Points, their values and quality, and the service that servers read and write them through. Every
 * time given as a {@code long} is a {@link System#nanoTime()} reading.
 */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.api.point;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
