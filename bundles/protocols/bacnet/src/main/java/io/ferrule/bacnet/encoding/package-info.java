/** BACnet's tags and primitive values, whatever carries them. */
@Export
@Version("1.0.0")
@NullMarked
package io.ferrule.bacnet.encoding;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
