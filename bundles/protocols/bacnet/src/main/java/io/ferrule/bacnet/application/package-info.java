/** The application layer: APDUs, the services in them, and answering those services. */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.bacnet.application;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
