/**
 * The service that a console or shell uses to show and change the configuration. It knows no
 * protocol, so a new driver or server appears in it automatically. Any text in it may come from
 * users or devices, so escape it before showing it.
 */
@Export
@Version("1.1.0")
@NullMarked
package io.ferrule.api.admin;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
