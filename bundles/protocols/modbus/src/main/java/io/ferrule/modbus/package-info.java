/**
 * Modbus for masters and slaves: addresses, requests, the three framings, and frames decoded as
 * text. No I/O, threads or OSGi.
 */
@Export
@Version("1.0.0")
@NullMarked
package io.ferrule.modbus;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
