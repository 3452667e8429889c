/**
 * The Modbus master, which reads and writes devices over RTU, ASCII and TCP, and scans for them.
 */
@NullMarked
package io.ferrule.modbus.master;

import org.jspecify.annotations.NullMarked;
