/**
 * Holds a port, with one session for each channel. A session takes requests from its channel and
 * sends the replies. When the bundle is updated, the port is handed over to the next version.
 */
@NullMarked
package io.ferrule.modbus.slave.session;

import org.jspecify.annotations.NullMarked;
