/**
 * Turns what users type into checked values: configuration keys and CSV tables, value types, byte
 * orders and scaling. No I/O, threads or OSGi.
 */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.mapping;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
