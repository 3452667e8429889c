/** Runs the updater as a bundle, in a Karaf or Felix that the launcher did not start. */
@NullMarked
package io.ferrule.updater.host;

import org.jspecify.annotations.NullMarked;
