/**
 * Queues a device's writes, sends each at most once, and verifies them where configured. Not
 * exported.
 */
@NullMarked
package io.ferrule.polling.write;

import org.jspecify.annotations.NullMarked;
