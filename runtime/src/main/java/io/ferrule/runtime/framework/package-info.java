/** Booting Felix: which jars to install, with which properties, and in what order they start. */
@NullMarked
package io.ferrule.runtime.framework;

import org.jspecify.annotations.NullMarked;
