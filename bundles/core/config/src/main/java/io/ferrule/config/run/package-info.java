/**
 * Tracks the kinds and gives them their plans to run. It also stores the last good configurations,
 * and logs each result.
 */
@NullMarked
package io.ferrule.config.run;

import org.jspecify.annotations.NullMarked;
