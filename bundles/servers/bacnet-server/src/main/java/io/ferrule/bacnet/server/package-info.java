/** The BACnet server's component, keys and plan. */
@NullMarked
package io.ferrule.bacnet.server;

import org.jspecify.annotations.NullMarked;
