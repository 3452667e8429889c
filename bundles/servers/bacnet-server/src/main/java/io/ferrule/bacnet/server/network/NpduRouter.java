package io.ferrule.bacnet.server.network;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The receiving side of the network layer: finds the devices that an NPDU is for, and answers
 * network layer messages.
 */
public final class NpduRouter {
  private static final int INITIALIZE_ROUTING_TABLE = 0x06;
  private static final int ROUTING_TABLE_ACK = 0x07;

  /** With no entries, the message changes nothing and asks for the table. */
  private static final Octets TABLE_QUERY = Octets.of((byte) INITIALIZE_ROUTING_TABLE, (byte) 0);

  private static final int WHAT_IS_NETWORK_NUMBER = 0x12;
  private static final int NETWORK_NUMBER_IS = 0x13;
  private static final int UNKNOWN_MESSAGE_TYPE = 3;

  /** Takes the APDUs that are for our devices. */
  public interface ApduReceiver {
    void take(List<ServedDevice> addressed, ApduOrigin origin, Apdu apdu) throws Malformed;
  }

  private final NpduSender network;
  private final NumberConflicts conflicts;
  private final OptionalInt virtual;
  private NetworkNumber local;

  /**
   * It acts as a router only if there is a virtual network.
   *
   * @param local the number of the link's network; with 0 it is learned from a router
   */
  public NpduRouter(NpduSender network, NumberConflicts conflicts, OptionalInt virtual, int local) {
    this.network = network;
    this.conflicts = conflicts;
    this.virtual = virtual;
    this.local = NetworkNumber.configured(local);
  }

  public NetworkNumber localNetwork() {
    return local;
  }

  public void receive(ReceivedNpdu received, ServerLayout layout, ApduReceiver application)
      throws Malformed {
    Npdu npdu = Npdu.decode(received.npdu());
    Address to = npdu.destination();
    boolean toMany = to == null ? received.broadcast() : to.mac().length() == 0;
    ApduOrigin origin =
        new ApduOrigin(
            received, new PeerAddress(received.source(), npdu.source()), npdu.priority(), toMany);
    if (npdu.source() != null && isVirtual(npdu.source().network())) {
      reportConflict(origin);
    } else if (to != null
        && to.network() != Address.EVERYONE.network()
        && !isVirtual(to.network())) {
      if (virtual.isPresent() && !received.broadcast()) {
        reject(origin, RouterMessage.NO_ROUTE, to.network());
      }
    } else if (npdu.forRouters()) {
      take(origin, npdu.payload(), to == null && npdu.source() == null);
    } else {
      application.take(addressed(layout, to), origin, Apdu.decode(npdu.payload()));
    }
  }

  public void announce() {
    virtual.ifPresent(number -> network.sendNetworkMessage(DataLink.BROADCAST, iAmRouter(number)));
  }

  /**
   * The devices that an NPDU reaches; a confirmed request goes to the first. A local Who-Is reaches
   * the virtual devices too, although a router would not pass it on: some clients send no other,
   * and a device may announce itself at any time.
   */
  private static List<ServedDevice> addressed(ServerLayout layout, @Nullable Address to) {
    if (to == null || to.network() == Address.EVERYONE.network()) {
      return layout.devices();
    }
    return to.mac().length() == 0 ? layout.virtualDevices() : layout.device(to).stream().toList();
  }

  private void take(ApduOrigin origin, Octets payload, boolean unrouted) throws Malformed {
    RouterMessage message = RouterMessage.decode(payload);
    if (message.type() == WHAT_IS_NETWORK_NUMBER) {
      if (local.number() != 0 && unrouted) {
        boolean configured = local.quality() == NetworkNumber.NumberQuality.CONFIGURED;
        Encoder out =
            new Encoder().octet(NETWORK_NUMBER_IS).word(local.number()).octet(configured ? 1 : 0);
        network.sendNetworkMessage(DataLink.BROADCAST, out.done());
      }
    } else if (message.type() == NETWORK_NUMBER_IS) {
      if (unrouted && origin.broadcast()) {
        learn(origin, new Decoder(payload.slice(1, payload.length())));
      }
    } else if (virtual.isPresent() && payload.equals(TABLE_QUERY)) {
      network.replyNetworkMessage(origin, routingTable(virtual.getAsInt()));
    } else if (message.type() > RouterMessage.AVAILABLE) {
      if (!origin.broadcast()) {
        reject(origin, UNKNOWN_MESSAGE_TYPE, 0);
      }
    } else {
      virtual.ifPresent(number -> route(origin, message, number));
    }
  }

  private void learn(ApduOrigin origin, Decoder message) throws Malformed {
    int number = message.word();
    if (isVirtual(number)) {
      reportConflict(origin);
    } else if (number != 0 && number != Address.EVERYONE.network()) {
      local = local.afterHearing(number, message.hasMore() && message.octet() == 1);
    }
  }

  private void route(ApduOrigin origin, RouterMessage message, int number) {
    if (message.asksFor(number)) {
      announce();
      if (!origin.arrival().broadcast()) {
        // A device that asks by unicast may be out of reach of our broadcasts.
        network.sendNetworkMessage(origin.peer().mac(), iAmRouter(number));
      }
    } else if (message.type() == RouterMessage.I_AM_ROUTER && message.networks().contains(number)) {
      reportConflict(origin);
    }
  }

  private void reportConflict(ApduOrigin origin) {
    conflicts.report(
        origin.peer(), "the virtual network's number, " + virtual.getAsInt(), "virtual.network");
  }

  private void reject(ApduOrigin origin, int reason, int number) {
    network.replyNetworkMessage(
        origin,
        Npdu.of(new RouterMessage(RouterMessage.REJECT, reason, List.of(number))).payload());
  }

  /** Each entry is a network, its port, and the length of that port's information: none. */
  private Octets routingTable(int number) {
    Encoder out = new Encoder().octet(ROUTING_TABLE_ACK).octet(local.number() == 0 ? 1 : 2);
    if (local.number() != 0) {
      out.word(local.number()).octet(ServedDevice.LINK_PORT.instance()).octet(0);
    }
    return out.word(number).octet(ServedDevice.VIRTUAL_PORT.instance()).octet(0).done();
  }

  private boolean isVirtual(int number) {
    return virtual.isPresent() && virtual.getAsInt() == number;
  }

  private static Octets iAmRouter(int number) {
    return Npdu.of(RouterMessage.iAmRouter(number)).payload();
  }
}
