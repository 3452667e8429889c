/** The masters' side: their connections, and the handover to the bridge's next version. */
@NullMarked
package io.ferrule.modbus.bridge.session;

import org.jspecify.annotations.NullMarked;
