/**
 * A slave's table by Modbus address: which rows a request covers, and the values that it writes.
 */
@NullMarked
package io.ferrule.modbus.slave.table;

import org.jspecify.annotations.NullMarked;
