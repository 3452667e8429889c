/**
 * Carries out requests. A {@code SlaveUnit} decodes each one, passes it to the handler for its
 * function, and ends its {@code SlaveTransaction} with the response.
 */
@NullMarked
package io.ferrule.modbus.slave.unit;

import org.jspecify.annotations.NullMarked;
