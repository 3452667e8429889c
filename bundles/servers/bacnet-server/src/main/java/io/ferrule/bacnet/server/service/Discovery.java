package io.ferrule.bacnet.server.service;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.application.WhoIs;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.object.Identity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who-Is and Who-Has, and the announcements that nobody asked for. */
final class Discovery {
  static final int MOST_WAITING = 8192;

  private static final int I_HAVE = 1;
  private static final int WHO_HAS = 7;

  /**
   * An I-Am, or with an object an I-Have. Equal ones that wait are sent once.
   *
   * @param to null for everyone
   */
  private record Notice(int device, @Nullable ObjectId object, @Nullable Peer to, boolean asked) {}

  private final Network network;
  private final Clashes clashes;
  private final Voices voices;
  private final Counters counters;
  private final int vendor;
  private final boolean broadcasts;
  private final Set<Notice> waiting = new LinkedHashSet<>();
  private final Pump pump;

  Discovery(
      Loop loop,
      Network network,
      Clashes clashes,
      Voices voices,
      Counters counters,
      int vendor,
      boolean broadcasts) {
    this.network = network;
    this.clashes = clashes;
    this.voices = voices;
    this.counters = counters;
    this.vendor = vendor;
    this.broadcasts = broadcasts;
    pump = new Pump(loop, network, waiting, this::sendOne);
  }

  /** Other unconfirmed services are not ours to answer. */
  void take(List<Node> addressed, Peer from, Apdu.Unconfirmed request) throws Malformed {
    Peer to = broadcasts ? null : from;
    if (request.service() == WhoIs.SERVICE) {
      WhoIs range = WhoIs.decode(request.body());
      addressed.stream()
          .filter(node -> range.covers(node.instance()))
          .forEach(node -> queue(new Notice(node.instance(), null, to, true)));
    } else if (request.service() == WHO_HAS) {
      whoHas(addressed, to, new Decoder(request.body()));
    } else if (request.service() == IAm.SERVICE) {
      int instance = IAm.decode(request.body()).instance();
      voices
          .layout()
          .node(instance)
          .ifPresent(
              ours ->
                  clashes.report(
                      from,
                      "device instance " + instance,
                      ours.address() == null ? "instance" : "virtual.instances"));
    }
  }

  void announce(Node node) {
    queue(new Notice(node.instance(), null, null, false));
  }

  private void whoHas(List<Node> addressed, @Nullable Peer to, Decoder in) throws Malformed {
    WhoIs range = in.has(0) ? new WhoIs(in.unsigned(0), in.unsigned(1)) : WhoIs.ANYONE;
    ObjectId id = in.has(2) ? in.objectId(2) : null;
    String name = id == null ? in.text(3).orElse("") : "";
    in.end();
    for (Node node : addressed) {
      ObjectId found = id == null ? node.byName().get(name) : id;
      if (found != null && range.covers(node.instance()) && node.nameOf(found).isPresent()) {
        queue(new Notice(node.instance(), found, to, true));
      }
    }
  }

  private void queue(Notice notice) {
    if (waiting.size() < MOST_WAITING) {
      waiting.add(notice);
      pump.wake();
    } else {
      counters.count(Counters.Counter.DROPPED);
    }
  }

  private void sendOne() {
    Notice notice = Pump.takeFirst(waiting);
    Node node = voices.layout().node(notice.device).orElse(null);
    // Of all unconfirmed requests, only the I-Am that answers a Who-Is is exempt from a ban on
    // initiation.
    if (node == null
        || !((notice.asked && notice.object == null)
            ? voices.mayAnswer(node)
            : voices.mayInitiate(node))) {
      return;
    }
    Optional<Apdu> apdu =
        notice.object == null
            ? Optional.of(
                new IAm(node.instance(), network.maxApdu(), Identity.SEGMENTED_TRANSMIT, vendor)
                    .toApdu())
            : iHave(node, notice.object);
    Peer to = notice.to;
    apdu.ifPresent(
        to == null
            ? each -> network.broadcast(node, each)
            : each -> network.send(node, to, 0, each));
  }

  private Optional<Apdu> iHave(Node node, ObjectId object) {
    return node.nameOf(object)
        .<Apdu>map(
            name ->
                new Apdu.Unconfirmed(
                    I_HAVE,
                    Encoder.of(
                        new Datum.Id(node.id()), new Datum.Id(object), new Datum.Text(name))))
        .filter(apdu -> apdu.encode().length() <= network.maxApdu());
  }
}
