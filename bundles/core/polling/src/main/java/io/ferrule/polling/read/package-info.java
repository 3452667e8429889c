/**
 * Chooses a device's next read and handles its result: polls, refreshes, retries and probes. Not
 * exported.
 */
@NullMarked
package io.ferrule.polling.read;

import org.jspecify.annotations.NullMarked;
