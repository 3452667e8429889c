/** How a port, driver or server has its configuration checked and is told what to run. */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.api.config;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
