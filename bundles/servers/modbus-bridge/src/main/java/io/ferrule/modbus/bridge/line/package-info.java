/** The field port's side: the queue for the line, and one request's turn on it. */
@NullMarked
package io.ferrule.modbus.bridge.line;

import org.jspecify.annotations.NullMarked;
