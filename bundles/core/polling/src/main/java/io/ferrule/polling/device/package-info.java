/**
 * The state that a device's reads and writes share: settings, online state, statistics and points.
 * Not exported.
 */
@NullMarked
package io.ferrule.polling.device;

import org.jspecify.annotations.NullMarked;
