/**
 * Modbus for masters and slaves alike: addresses, PDUs, the three framings, and frames in words. No
 * I/O, threads or OSGi.
 */
@Export
@Version("1.0.0")
@NullMarked
package io.ferrule.modbus;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
