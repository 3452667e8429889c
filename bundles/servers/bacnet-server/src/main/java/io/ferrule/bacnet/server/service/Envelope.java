package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.server.link.Arrival;

/**
 * How an APDU came.
 *
 * @param toMany it was not addressed to one device
 */
record Envelope(Arrival arrival, Peer peer, int priority, boolean toMany) {}
