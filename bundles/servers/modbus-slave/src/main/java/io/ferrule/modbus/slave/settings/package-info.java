/**
 * Parts of a slave's plan that are read from keys: port settings, turnaround and identification.
 */
@NullMarked
package io.ferrule.modbus.slave.settings;

import org.jspecify.annotations.NullMarked;
