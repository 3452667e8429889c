package io.ferrule.bacnet.ptp;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Arriving;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One device's confirmed requests, each ended by its reply or by silence. Two are open at most. */
final class Requester {
  /** From this many unanswered requests in a row, the device's address is in doubt. */
  private static final int DOUBT_AFTER = 2;

  /** How a request ended. */
  interface Asker {
    void replied(Apdu.Reply reply);

    /** The time for a reply is over. */
    void unanswered(String why);

    /** The link or the route failed, which says nothing of the request. */
    void cutOff(String why);

    /** The time is over, but the link has yet to repeat a frame; true to wait as long again. */
    default boolean waitsForLink() {
      return false;
    }
  }

  private record Open(
      Route route, Apdu.Request request, long wireTime, Asker asker, Loop.Timer timer) {
    boolean isEndedBy(Npdu npdu, Apdu.Reply reply) {
      return route.mayHaveSent(npdu) && answers(request, reply);
    }
  }

  private final Trunk trunk;
  private final Locator locator;
  private final DeviceTerms terms;
  private final List<Open> open = new ArrayList<>();
  private int silences;

  Requester(Trunk trunk, Locator locator, DeviceTerms terms) {
    this.trunk = trunk;
    this.locator = locator;
    this.terms = terms;
  }

  boolean busy() {
    return !open.isEmpty();
  }

  /**
   * If the one open request is being answered in one piece: when another as long would have to
   * start, to end together with that reply.
   */
  OptionalLong timeToFollow() {
    Arriving arriving = trunk.link().arriving().orElse(null);
    if (arriving == null || open.size() != 1) {
      return OptionalLong.empty();
    }
    try {
      Npdu npdu = Npdu.decode(arriving.soFar());
      return !npdu.forRouters()
              && Apdu.decode(npdu.payload()) instanceof Apdu.ComplexAck ack
              && ack.segment() == null
              && open.get(0).isEndedBy(npdu, ack)
          ? OptionalLong.of(arriving.wholeAt() - open.get(0).wireTime())
          : OptionalLong.empty();
    } catch (Malformed tooLittleYet) {
      return OptionalLong.empty();
    }
  }

  /** The longest request or reply. */
  int maxApdu() {
    return Math.min(terms.maxApdu(), locator.route().map(Route::maxApdu).orElse(PtpLink.MAX_APDU));
  }

  void read(PropertyRef property, Asker asker) {
    ask(ReadProperty.SERVICE, ReadProperty.encodeRequest(property), asker, trunk.link()::send);
  }

  void read(List<PropertyRef> properties, Asker asker) {
    ask(
        ReadPropertyMultiple.SERVICE,
        ReadPropertyMultiple.encodeRequest(properties),
        asker,
        trunk.link()::send);
  }

  /** Only while the link is ready. */
  void write(WriteProperty write, BooleanSupplier stillWanted, Asker asker) {
    ask(
        WriteProperty.SERVICE,
        write.encode(),
        asker,
        npdu -> trunk.link().sendOnce(npdu, stillWanted));
  }

  void heard(Npdu npdu, Apdu.Reply reply) {
    Open asked = open.stream().filter(each -> each.isEndedBy(npdu, reply)).findFirst().orElse(null);
    if (asked == null) {
      return;
    }
    close(asked);
    silences = 0;
    if (reply instanceof Apdu.ComplexAck ack && ack.segment() != null) {
      Apdu.Abort abort =
          new Apdu.Abort(reply.invokeId(), false, Apdu.Abort.SEGMENTATION_NOT_SUPPORTED);
      trunk.link().send(trunk.router().wrap(asked.route(), abort));
      asked.asker().replied(abort);
    } else {
      asked.asker().replied(reply);
    }
  }

  void heard(RouterMessage message) {
    Address address = open.isEmpty() ? null : open.get(0).route().address();
    if (message.type() == RouterMessage.REJECT
        && address != null
        && message.networks().contains(address.network())) {
      cutOff("the other end answered " + message + "; check the keys address and instance");
      locator.doubt();
    }
  }

  void cutOff(String why) {
    for (Open asked : List.copyOf(open)) {
      close(asked);
      asked.asker().cutOff(why);
    }
  }

  private void ask(int service, Octets body, Asker asker, Consumer<Octets> send) {
    Route route = locator.route().orElse(null);
    if (route == null) {
      asker.cutOff(locator.trouble());
      return;
    }
    PtpLink link = trunk.link();
    Apdu.Request request = new Apdu.Request(trunk.nextInvokeId(), service, PtpLink.MAX_APDU, body);
    Octets npdu = trunk.router().wrap(route, request);
    send.accept(npdu);
    long onWire =
        Math.max(0, link.sentBy() - trunk.loop().now()) + maxApdu() * link.characterTime();
    long wireTime = npdu.length() * link.characterTime();
    await(route, request, wireTime, asker, terms.timeout().plusNanos(onWire));
  }

  private void await(Route route, Apdu.Request request, long wireTime, Asker asker, Duration time) {
    Loop.Timer timer = trunk.loop().schedule(time, () -> timeUp(request, time));
    open.add(new Open(route, request, wireTime, asker, timer));
  }

  private void timeUp(Apdu.Request request, Duration time) {
    Open asked =
        open.stream().filter(each -> each.request().equals(request)).findFirst().orElseThrow();
    close(asked);
    if (trunk.link().ready()) {
      asked
          .asker()
          .unanswered(
              "the link is up, but "
                  + asked.route()
                  + " does not reply; check that it runs, and the keys address and timeout");
      if (++silences >= DOUBT_AFTER) {
        locator.doubt();
      }
    } else if (asked.asker().waitsForLink()) {
      await(asked.route(), request, asked.wireTime(), asked.asker(), time);
    } else {
      asked.asker().cutOff(trunk.trouble());
    }
    trunk.changed();
  }

  private void close(Open asked) {
    asked.timer().cancel();
    open.remove(asked);
  }

  private static boolean answers(Apdu.Request request, Apdu.Reply reply) {
    if (reply.invokeId() != request.invokeId()) {
      return false;
    } else if (reply instanceof Apdu.SimpleAck ack) {
      return ack.service() == request.service();
    } else if (reply instanceof Apdu.ComplexAck ack) {
      return ack.service() == request.service();
    } else if (reply instanceof Apdu.Failure failure) {
      return failure.service() == request.service();
    }
    return !(reply instanceof Apdu.Abort abort) || abort.fromServer();
  }
}
