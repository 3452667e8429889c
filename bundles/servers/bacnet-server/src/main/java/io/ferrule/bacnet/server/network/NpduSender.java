package io.ferrule.bacnet.server.network;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.link.DataLink;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the APDUs of the server's devices and the messages of its router in NPDUs, and sends them
 * on the data link.
 */
public final class NpduSender {
  private static final int MAX_HOPS = 255;

  private final DataLink link;
  private final ServerCounters counters;

  public NpduSender(DataLink link, ServerCounters counters) {
    this.link = link;
    this.counters = counters;
  }

  public void reply(ServedDevice from, ApduOrigin request, Apdu apdu) {
    reply(request, toNpdu(from, request.peer().remote(), request.priority(), apdu));
  }

  public void send(ServedDevice from, PeerAddress to, int priority, Apdu apdu) {
    send(to.mac(), toNpdu(from, to.remote(), priority, apdu));
  }

  public void broadcast(ServedDevice from, Apdu apdu) {
    send(DataLink.BROADCAST, toNpdu(from, Address.EVERYONE, 0, apdu));
  }

  /** Sends a network layer message to a station of our link, or to all. */
  void sendNetworkMessage(Octets mac, Octets message) {
    send(mac, new Npdu(null, null, MAX_HOPS, 0, false, true, message));
  }

  /** Replies with a network layer message. */
  void replyNetworkMessage(ApduOrigin request, Octets message) {
    reply(
        request,
        new Npdu(
            request.peer().remote(), null, MAX_HOPS, request.priority(), false, true, message));
  }

  boolean hasRoom() {
    return link.hasRoom();
  }

  public int maxApdu() {
    return link.portInfo().maxApdu();
  }

  /**
   * False for a peer whose address is from another type of link, as after a change from MS/TP to
   * BACnet/IP.
   */
  public boolean canReach(PeerAddress peer) {
    return peer.mac().length() == link.portInfo().mac().length();
  }

  public String show(PeerAddress peer) {
    return link.portInfo().show(peer.mac())
        + (peer.remote() == null ? "" : " (" + peer.remote() + ")");
  }

  private void reply(ApduOrigin request, Npdu npdu) {
    counters.count(ServerCounters.Statistic.SENT);
    link.reply(request.arrival(), npdu);
  }

  private void send(Octets mac, Npdu npdu) {
    counters.count(ServerCounters.Statistic.SENT);
    link.send(mac, npdu);
  }

  private static Npdu toNpdu(ServedDevice from, @Nullable Address to, int priority, Apdu apdu) {
    boolean expectsReply =
        apdu instanceof Apdu.Request
            || (apdu instanceof Apdu.ComplexAck ack && ack.segment() != null);
    return new Npdu(to, from.address(), MAX_HOPS, priority, expectsReply, false, apdu.encode());
  }
}
