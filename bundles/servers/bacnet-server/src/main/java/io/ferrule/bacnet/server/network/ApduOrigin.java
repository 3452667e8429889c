package io.ferrule.bacnet.server.network;

import io.ferrule.bacnet.server.link.ReceivedNpdu;

/**
 * Who sent an APDU and how, which is needed to reply to it.
 *
 * @param broadcast it was not addressed to one device
 */
public record ApduOrigin(ReceivedNpdu arrival, PeerAddress peer, int priority, boolean broadcast) {}
