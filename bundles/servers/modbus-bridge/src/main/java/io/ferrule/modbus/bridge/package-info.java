/** The Modbus bridge: passes the requests of Modbus TCP masters through to a field port. */
@NullMarked
package io.ferrule.modbus.bridge;

import org.jspecify.annotations.NullMarked;
