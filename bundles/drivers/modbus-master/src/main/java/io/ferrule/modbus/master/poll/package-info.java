/** Plans the reads of one device, and carries out its reads and writes as Modbus transactions. */
@NullMarked
package io.ferrule.modbus.master.poll;

import org.jspecify.annotations.NullMarked;
