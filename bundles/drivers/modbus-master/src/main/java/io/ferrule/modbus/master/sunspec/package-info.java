/** Discovery: walks a device's chain of SunSpec models, and makes its table. */
@NullMarked
package io.ferrule.modbus.master.sunspec;

import org.jspecify.annotations.NullMarked;
