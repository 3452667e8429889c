/** A bridge's statistics, status and log. */
@NullMarked
package io.ferrule.modbus.bridge.status;

import org.jspecify.annotations.NullMarked;
