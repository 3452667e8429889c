/**
 * What the servers that answer Modbus masters share. It is not exported; a bundle that uses it gets
 * its own copy.
 */
@NullMarked
package io.ferrule.modbus.server;

import org.jspecify.annotations.NullMarked;
