package io.ferrule.bacnet.ptp.link;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.Responder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The network layer of our end. The two ends of a PTP link are halves of one router, so the gateway
 * is a station, with a Device object, on a network of its own behind this half.
 */
final class HalfRouter {
  private static final Octets MAC = Octets.of((byte) 1);
  private static final int MAX_NETWORKS = 250;

  private final PtpLink link;
  private final PtpPortSettings settings;
  private final Address self;
  private final Responder device;
  private final Set<Integer> remoteNetworks = new TreeSet<>();
  private boolean announced;
  private boolean samePeer;

  HalfRouter(PtpLink link, PtpPortSettings settings) {
    this.link = link;
    this.settings = settings;
    this.self = new Address(settings.network(), MAC);
    this.device =
        new Responder(
            settings.identity(), "Ferrule " + settings.identity().instance(), true, List.of());
  }

  PtpLink link() {
    return link;
  }

  PtpPortSettings settings() {
    return settings;
  }

  /** The networks that the peer has listed in I-Am-Router-To-Network. */
  Set<Integer> remoteNetworks() {
    return remoteNetworks;
  }

  /** Clears what was learned and announced, for a new connection. */
  void reset() {
    announced = false;
    if (!samePeer) {
      remoteNetworks.clear();
    }
    samePeer = false;
  }

  /** Connects again to a peer that is still there, so its networks stay known. */
  void reconnect(String why) {
    samePeer = true;
    link.reconnect(why);
  }

  /** Sends I-Am-Router-To-Network once for each connection, so that replies are routed back. */
  void announce() {
    if (!announced) {
      announced = send(Npdu.of(RouterMessage.iAmRouter(settings.network())));
    }
  }

  void askForNetworks() {
    send(Npdu.of(new RouterMessage(RouterMessage.WHO_IS_ROUTER, 0, List.of())));
  }

  void broadcast(Apdu apdu) {
    send(Npdu.of(Address.EVERYONE, self, false, apdu.encode()));
  }

  Octets wrap(DeviceRoute route, Apdu apdu) {
    return Npdu.of(
            route.address(),
            route.routed() ? self : null,
            apdu instanceof Apdu.Request,
            apdu.encode())
        .encode();
  }

  /**
   * Answers an NPDU that needs an answer, and returns its APDU if it is addressed to the gateway.
   */
  Optional<Apdu> receive(Npdu npdu) throws Malformed {
    Address to = npdu.destination();
    if (npdu.forRouters()) {
      receive(RouterMessage.decode(npdu.payload()));
      return Optional.empty();
    } else if (to != null && !to.covers(self)) {
      if (to.network() != settings.network()) {
        send(
            npdu.reply(
                new RouterMessage(
                    RouterMessage.REJECT, RouterMessage.NO_ROUTE, List.of(to.network()))));
      }
      return Optional.empty();
    }
    Apdu apdu = Apdu.decode(npdu.payload());
    Optional<Apdu> answer = device.answer(apdu);
    if (answer.isPresent() && apdu instanceof Apdu.Request) {
      send(npdu.reply(to == null ? null : self, answer.get().encode()));
    } else {
      answer.ifPresent(this::broadcast);
    }
    return Optional.of(apdu);
  }

  private void receive(RouterMessage message) {
    if (message.asksFor(settings.network())) {
      announced = false;
      announce();
    } else if (message.type() == RouterMessage.I_AM_ROUTER) {
      message.networks().stream()
          .limit(MAX_NETWORKS - (long) remoteNetworks.size())
          .forEach(remoteNetworks::add);
    }
  }

  private boolean send(Npdu npdu) {
    return link.send(npdu.encode());
  }
}
