/**
 * The Modbus master, which reads and writes devices over RTU, ASCII and TCP. This package has its
 * component and configuration.
 */
@NullMarked
package io.ferrule.modbus.master;

import org.jspecify.annotations.NullMarked;
