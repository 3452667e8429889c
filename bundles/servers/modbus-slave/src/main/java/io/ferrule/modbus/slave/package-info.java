/**
 * Serves points to Modbus masters. A {@code Station} holds one port and has a {@code Session} for
 * each of its channels; a session makes a {@code Job} of each request, which a {@code Unit} does.
 */
@NullMarked
package io.ferrule.modbus.slave;

import org.jspecify.annotations.NullMarked;
