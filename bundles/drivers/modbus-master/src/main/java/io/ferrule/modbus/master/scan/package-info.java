/** The {@code scan} command, which finds the units that answer on a port. */
@NullMarked
package io.ferrule.modbus.master.scan;

import org.jspecify.annotations.NullMarked;
