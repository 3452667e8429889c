/** Finds RTU and ASCII frames among noise, echoes and the traffic of other slaves. */
@NullMarked
package io.ferrule.modbus.slave.serial;

import org.jspecify.annotations.NullMarked;
