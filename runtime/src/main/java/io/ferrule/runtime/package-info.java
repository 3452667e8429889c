/**
 * The entry point of the launcher, {@code bin/ferrule}. The launcher knows no protocol and reads no
 * configuration. Its parts are in the packages below this one.
 */
@NullMarked
package io.ferrule.runtime;

import org.jspecify.annotations.NullMarked;
