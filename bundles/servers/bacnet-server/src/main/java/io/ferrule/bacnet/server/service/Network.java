package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.link.DataLink;
import org.jspecify.annotations.Nullable;

/**
 * The way out: puts what our devices and our router say into NPDUs, and hands those to the link.
 */
final class Network {
  private static final int MOST_HOPS = 255;

  private final DataLink link;
  private final Counters counters;

  Network(DataLink link, Counters counters) {
    this.link = link;
    this.counters = counters;
  }

  void reply(Node from, Envelope request, Apdu apdu) {
    reply(request, carry(from, request.peer().remote(), request.priority(), apdu));
  }

  void send(Node from, Peer to, int priority, Apdu apdu) {
    send(to.mac(), carry(from, to.remote(), priority, apdu));
  }

  void broadcast(Node from, Apdu apdu) {
    send(DataLink.BROADCAST, carry(from, Address.EVERYONE, 0, apdu));
  }

  /** Sends a network layer message to a station of our link, or to all. */
  void tell(Octets mac, Octets message) {
    send(mac, new Npdu(null, null, MOST_HOPS, 0, false, true, message));
  }

  /** Replies with a network layer message. */
  void answer(Envelope request, Octets message) {
    reply(
        request,
        new Npdu(
            request.peer().remote(), null, MOST_HOPS, request.priority(), false, true, message));
  }

  boolean hasRoom() {
    return link.hasRoom();
  }

  int maxApdu() {
    return link.facts().maxApdu();
  }

  /** False for a peer from before the server was moved to another sort of link. */
  boolean canReach(Peer peer) {
    return peer.mac().length() == link.facts().mac().length();
  }

  String show(Peer peer) {
    return link.facts().show(peer.mac())
        + (peer.remote() == null ? "" : " (" + peer.remote() + ")");
  }

  private void reply(Envelope request, Npdu npdu) {
    counters.count(Counters.Counter.SENT);
    link.reply(request.arrival(), npdu);
  }

  private void send(Octets mac, Npdu npdu) {
    counters.count(Counters.Counter.SENT);
    link.send(mac, npdu);
  }

  private static Npdu carry(Node from, @Nullable Address to, int priority, Apdu apdu) {
    boolean expectsReply =
        apdu instanceof Apdu.Request
            || (apdu instanceof Apdu.ComplexAck ack && ack.segment() != null);
    return new Npdu(to, from.address(), MOST_HOPS, priority, expectsReply, false, apdu.encode());
  }
}
