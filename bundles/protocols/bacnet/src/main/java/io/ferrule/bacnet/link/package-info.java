/** The point-to-point data link: its frames, its state machine, and running that on a port. */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.bacnet.link;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
