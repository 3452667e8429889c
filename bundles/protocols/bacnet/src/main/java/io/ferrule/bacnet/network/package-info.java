/** The network layer: addresses, NPDUs and the routers' own messages. */
@Export
@Version("1.0.0")
@NullMarked
package io.ferrule.bacnet.network;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
