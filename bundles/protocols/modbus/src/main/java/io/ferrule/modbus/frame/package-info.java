/**
 * The RTU, ASCII and TCP codecs behind {@code Framing}, and the text that describes a frame.
 * Private to this bundle.
 */
@NullMarked
package io.ferrule.modbus.frame;

import org.jspecify.annotations.NullMarked;
