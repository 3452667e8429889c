/**
 * The Modbus slave, which serves points to masters over RTU, ASCII and TCP. This package has its
 * component, configuration and plan.
 */
@NullMarked
package io.ferrule.modbus.slave;

import org.jspecify.annotations.NullMarked;
