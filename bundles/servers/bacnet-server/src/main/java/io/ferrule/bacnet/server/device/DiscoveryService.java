package io.ferrule.bacnet.server.device;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.application.WhoIs;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.NumberConflicts;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.network.SendThrottle;
import io.ferrule.bacnet.server.network.ServerCounters;
import io.ferrule.bacnet.server.object.DeviceIdentity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers Who-Is and Who-Has, and sends unsolicited I-Am. */
public final class DiscoveryService {
  static final int MAX_WAITING = 8192;

  private static final int I_HAVE = 1;
  private static final int WHO_HAS = 7;

  /**
   * An I-Am, or with an object an I-Have. Equal ones that wait are sent once.
   *
   * @param to null for everyone
   */
  private record Announcement(
      int device, @Nullable ObjectId object, @Nullable PeerAddress to, boolean asked) {}

  private final NpduSender network;
  private final NumberConflicts conflicts;
  private final ActiveDevices activeDevices;
  private final ServerCounters counters;
  private final int vendor;
  private final boolean broadcasts;
  private final Set<Announcement> waiting = new LinkedHashSet<>();
  private final SendThrottle throttle;

  public DiscoveryService(
      Loop loop,
      NpduSender network,
      NumberConflicts conflicts,
      ActiveDevices activeDevices,
      ServerCounters counters,
      int vendor,
      boolean broadcasts) {
    this.network = network;
    this.conflicts = conflicts;
    this.activeDevices = activeDevices;
    this.counters = counters;
    this.vendor = vendor;
    this.broadcasts = broadcasts;
    throttle = new SendThrottle(loop, network, waiting, this::sendOne);
  }

  /**
   * Answers Who-Is and Who-Has, and checks an I-Am for a duplicate instance. Other services are
   * ignored.
   */
  public void take(List<ServedDevice> addressed, PeerAddress from, Apdu.Unconfirmed request)
      throws Malformed {
    PeerAddress to = broadcasts ? null : from;
    if (request.service() == WhoIs.SERVICE) {
      WhoIs range = WhoIs.decode(request.body());
      addressed.stream()
          .filter(servedDevice -> range.covers(servedDevice.instance()))
          .forEach(
              servedDevice -> queue(new Announcement(servedDevice.instance(), null, to, true)));
    } else if (request.service() == WHO_HAS) {
      whoHas(addressed, to, new Decoder(request.body()));
    } else if (request.service() == IAm.SERVICE) {
      int instance = IAm.decode(request.body()).instance();
      activeDevices
          .layout()
          .device(instance)
          .ifPresent(
              ours ->
                  conflicts.report(
                      from,
                      "device instance " + instance,
                      ours.address() == null ? "instance" : "virtual.instances"));
    }
  }

  public void announce(ServedDevice servedDevice) {
    queue(new Announcement(servedDevice.instance(), null, null, false));
  }

  private void whoHas(List<ServedDevice> addressed, @Nullable PeerAddress to, Decoder in)
      throws Malformed {
    WhoIs range = in.has(0) ? new WhoIs(in.unsigned(0), in.unsigned(1)) : WhoIs.ANYONE;
    ObjectId id = in.has(2) ? in.objectId(2) : null;
    String name = id == null ? in.text(3).orElse("") : "";
    in.end();
    for (ServedDevice servedDevice : addressed) {
      ObjectId found = id == null ? servedDevice.byName().get(name) : id;
      if (found != null
          && range.covers(servedDevice.instance())
          && servedDevice.nameOf(found).isPresent()) {
        queue(new Announcement(servedDevice.instance(), found, to, true));
      }
    }
  }

  private void queue(Announcement announcement) {
    if (waiting.size() < MAX_WAITING) {
      waiting.add(announcement);
      throttle.wake();
    } else {
      counters.count(ServerCounters.Statistic.DROPPED);
    }
  }

  private void sendOne() {
    Announcement announcement = SendThrottle.takeFirst(waiting);
    ServedDevice servedDevice = activeDevices.layout().device(announcement.device).orElse(null);
    // With initiation disabled, the only unconfirmed request allowed is the I-Am that answers a
    // Who-Is.
    if (servedDevice == null
        || !((announcement.asked && announcement.object == null)
            ? activeDevices.mayAnswer(servedDevice)
            : activeDevices.mayInitiate(servedDevice))) {
      return;
    }
    Optional<Apdu> apdu =
        announcement.object == null
            ? Optional.of(
                new IAm(
                        servedDevice.instance(),
                        network.maxApdu(),
                        DeviceIdentity.SEGMENTED_TRANSMIT,
                        vendor)
                    .toApdu())
            : iHave(servedDevice, announcement.object);
    PeerAddress to = announcement.to;
    apdu.ifPresent(
        to == null
            ? each -> network.broadcast(servedDevice, each)
            : each -> network.send(servedDevice, to, 0, each));
  }

  private Optional<Apdu> iHave(ServedDevice servedDevice, ObjectId object) {
    return servedDevice
        .nameOf(object)
        .<Apdu>map(
            name ->
                new Apdu.Unconfirmed(
                    I_HAVE,
                    Encoder.of(
                        new Datum.Id(servedDevice.id()),
                        new Datum.Id(object),
                        new Datum.Text(name))))
        .filter(apdu -> apdu.encode().length() <= network.maxApdu());
  }
}
