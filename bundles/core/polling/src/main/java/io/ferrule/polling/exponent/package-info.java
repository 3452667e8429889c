/**
 * Reads a value together with its power of ten. It stands between the poller and any driver's link.
 */
@NullMarked
package io.ferrule.polling.exponent;

import org.jspecify.annotations.NullMarked;
