/** The network layer: receiving, routing and sending NPDUs, and the server's counters. */
@NullMarked
package io.ferrule.bacnet.server.network;

import org.jspecify.annotations.NullMarked;
