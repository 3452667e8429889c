package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The way in: finds the devices that an NPDU is for, and answers the network layer's messages. */
final class Routing {
  private static final int INITIALIZE_ROUTING_TABLE = 0x06;
  private static final int ROUTING_TABLE_ACK = 0x07;

  /** With no entries, the message changes nothing and asks for the table. */
  private static final Octets TABLE_QUERY = Octets.of((byte) INITIALIZE_ROUTING_TABLE, (byte) 0);

  private static final int WHAT_IS_NETWORK_NUMBER = 0x12;
  private static final int NETWORK_NUMBER_IS = 0x13;
  private static final int UNKNOWN_MESSAGE_TYPE = 3;

  /** Takes the APDUs that are for our devices. */
  interface Application {
    void take(List<Node> addressed, Envelope envelope, Apdu apdu) throws Malformed;
  }

  private final Network network;
  private final Clashes clashes;
  private final OptionalInt virtual;
  private final boolean configured;
  private int local;

  /**
   * Is a router only if there is a virtual network.
   *
   * @param local the number of the link's network; with 0 it is learned from a router
   */
  Routing(Network network, Clashes clashes, OptionalInt virtual, int local) {
    this.network = network;
    this.clashes = clashes;
    this.virtual = virtual;
    this.local = local;
    configured = local != 0;
  }

  /** 0 while it is not known. */
  int localNetwork() {
    return local;
  }

  void receive(Arrival arrival, Layout layout, Application application) throws Malformed {
    Npdu npdu = Npdu.decode(arrival.npdu());
    Address to = npdu.destination();
    boolean toMany = to == null ? arrival.broadcast() : to.mac().length() == 0;
    Envelope envelope =
        new Envelope(arrival, new Peer(arrival.source(), npdu.source()), npdu.priority(), toMany);
    if (npdu.source() != null && isVirtual(npdu.source().network())) {
      clash(envelope);
    } else if (to != null
        && to.network() != Address.EVERYONE.network()
        && !isVirtual(to.network())) {
      if (virtual.isPresent() && !arrival.broadcast()) {
        reject(envelope, RouterMessage.NO_ROUTE, to.network());
      }
    } else if (npdu.forRouters()) {
      take(envelope, npdu.payload(), to == null && npdu.source() == null);
    } else {
      application.take(addressed(layout, to), envelope, Apdu.decode(npdu.payload()));
    }
  }

  void announce() {
    virtual.ifPresent(number -> network.tell(DataLink.BROADCAST, iAmRouter(number)));
  }

  /**
   * The first is the one that a confirmed request is for. A router does not pass on a local Who-Is,
   * but some clients send no other, and a device may announce itself at any time.
   */
  private static List<Node> addressed(Layout layout, @Nullable Address to) {
    if (to == null || to.network() == Address.EVERYONE.network()) {
      return layout.nodes();
    }
    return to.mac().length() == 0 ? layout.virtualNodes() : layout.node(to).stream().toList();
  }

  private void take(Envelope envelope, Octets payload, boolean unrouted) throws Malformed {
    RouterMessage message = RouterMessage.decode(payload);
    if (message.type() == WHAT_IS_NETWORK_NUMBER) {
      if (local != 0 && unrouted) {
        Encoder out = new Encoder().octet(NETWORK_NUMBER_IS).word(local).octet(configured ? 1 : 0);
        network.tell(DataLink.BROADCAST, out.done());
      }
    } else if (message.type() == NETWORK_NUMBER_IS) {
      if (unrouted && envelope.toMany()) {
        learn(envelope, new Decoder(payload.slice(1, payload.length())).word());
      }
    } else if (virtual.isPresent() && payload.equals(TABLE_QUERY)) {
      network.answer(envelope, routingTable(virtual.getAsInt()));
    } else if (message.type() > RouterMessage.AVAILABLE) {
      if (!envelope.toMany()) {
        reject(envelope, UNKNOWN_MESSAGE_TYPE, 0);
      }
    } else {
      virtual.ifPresent(number -> route(envelope, message, number));
    }
  }

  private void learn(Envelope envelope, int number) {
    if (isVirtual(number)) {
      clash(envelope);
    } else if (!configured && number != 0 && number != Address.EVERYONE.network()) {
      local = number;
    }
  }

  private void route(Envelope envelope, RouterMessage message, int number) {
    if (message.asksFor(number)) {
      announce();
      if (!envelope.arrival().broadcast()) {
        // One that asks us directly may be where our broadcasts do not reach.
        network.tell(envelope.peer().mac(), iAmRouter(number));
      }
    } else if (message.type() == RouterMessage.I_AM_ROUTER && message.networks().contains(number)) {
      clash(envelope);
    }
  }

  private void clash(Envelope envelope) {
    clashes.report(
        envelope.peer(), "the virtual network's number, " + virtual.getAsInt(), "virtual.network");
  }

  private void reject(Envelope envelope, int reason, int number) {
    network.answer(
        envelope,
        Npdu.of(new RouterMessage(RouterMessage.REJECT, reason, List.of(number))).payload());
  }

  /** Each entry is a network, its port, and the length of that port's information: none. */
  private Octets routingTable(int number) {
    Encoder out = new Encoder().octet(ROUTING_TABLE_ACK).octet(local == 0 ? 1 : 2);
    if (local != 0) {
      out.word(local).octet(Node.LINK_PORT.instance()).octet(0);
    }
    return out.word(number).octet(Node.VIRTUAL_PORT.instance()).octet(0).done();
  }

  private boolean isVirtual(int number) {
    return virtual.isPresent() && virtual.getAsInt() == number;
  }

  private static Octets iAmRouter(int number) {
    return Npdu.of(RouterMessage.iAmRouter(number)).payload();
  }
}
