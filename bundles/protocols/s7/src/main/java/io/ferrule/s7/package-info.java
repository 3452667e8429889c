/**
 * PPI frames, S7 PDUs, S7-200 addresses, and the link logic of a station that answers a master.
 * Bytes and time come from a borrowed port; nothing here opens, blocks or starts a thread.
 */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.s7;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
