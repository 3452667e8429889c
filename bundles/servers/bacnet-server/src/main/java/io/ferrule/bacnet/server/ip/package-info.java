/** BACnet/IP: the virtual link layer, its UDP sockets, and registration as a foreign device. */
@NullMarked
package io.ferrule.bacnet.server.ip;

import org.jspecify.annotations.NullMarked;
