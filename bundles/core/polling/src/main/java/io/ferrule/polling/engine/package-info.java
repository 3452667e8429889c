/**
 * Runs a device's jobs one at a time, and times their turns on a half-duplex line. Not exported.
 */
@NullMarked
package io.ferrule.polling.engine;

import org.jspecify.annotations.NullMarked;
