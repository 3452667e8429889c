/** One Modbus device as it is configured: its keys, its table and the address of each point. */
@NullMarked
package io.ferrule.modbus.master.device;

import org.jspecify.annotations.NullMarked;
