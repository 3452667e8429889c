/** Replacing a bundle in a running gateway, checking that it starts, and rolling back if not. */
@NullMarked
package io.ferrule.updater.swap;

import org.jspecify.annotations.NullMarked;
