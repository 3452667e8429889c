/**
 * The commands that bundles add to the launcher: finding their declarations, and running them in
 * the gateway or standalone. See docs/develop/launcher.md.
 */
@NullMarked
package io.ferrule.runtime.bundlecommand;

import org.jspecify.annotations.NullMarked;
