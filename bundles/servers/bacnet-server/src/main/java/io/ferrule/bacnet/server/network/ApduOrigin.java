package io.ferrule.bacnet.server.network;

import io.ferrule.bacnet.server.link.ReceivedNpdu;

/**
 * How an APDU came.
 *
 * @param broadcast it was not addressed to one device
 */
public record ApduOrigin(ReceivedNpdu arrival, PeerAddress peer, int priority, boolean broadcast) {}
