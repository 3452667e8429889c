/** A master's request: whether it may pass, and what is known of its reply in advance. */
@NullMarked
package io.ferrule.modbus.bridge.request;

import org.jspecify.annotations.NullMarked;
