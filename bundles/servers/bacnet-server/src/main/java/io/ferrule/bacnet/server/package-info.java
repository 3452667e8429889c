/** The BACnet server as a kind of thing to configure, and the life of one running server. */
@NullMarked
package io.ferrule.bacnet.server;

import org.jspecify.annotations.NullMarked;
