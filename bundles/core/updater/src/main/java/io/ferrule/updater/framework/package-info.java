/** Bundles, their jars and the framework that runs them. The launcher boots with these too. */
@NullMarked
package io.ferrule.updater.framework;

import org.jspecify.annotations.NullMarked;
