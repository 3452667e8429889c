package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.object.Sheet;
import io.ferrule.bacnet.server.object.Writing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** WriteProperty and WritePropertyMultiple. A write is acknowledged once the field has taken it. */
final class Writes {
  static final int MULTIPLE = 16;

  /** A client that tries as often as is usual waits this many timeouts for a whole request. */
  private static final int PATIENCE = 4;

  private final Writing.Plant plant;
  private final Reads reads;
  private final Network network;
  private final Counters counters;
  private final Duration timeout;
  private final boolean readOnly;
  private final Consumer<String> changed;

  /**
   * Serves both services.
   *
   * @param changed hears of each point whose object may now show something else
   */
  Writes(
      Writing.Plant plant,
      Reads reads,
      Network network,
      Counters counters,
      Duration timeout,
      boolean readOnly,
      Consumer<String> changed) {
    this.plant = plant;
    this.reads = reads;
    this.network = network;
    this.counters = counters;
    this.timeout = timeout;
    this.readOnly = readOnly;
    this.changed = changed;
  }

  void property(Call call) throws Malformed {
    write(
        call,
        WriteProperty.decode(call.body()),
        timeout,
        error -> error.ifPresentOrElse(call::fail, call::succeed));
  }

  /** Nothing is written unless the whole request is well formed. */
  void multiple(Call call) throws Malformed {
    next(
        call,
        decodeMultiple(call.body()).iterator(),
        plant.loop().now() + timeout.toNanos() * PATIENCE);
  }

  static List<WriteProperty> decodeMultiple(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    List<WriteProperty> writes = new ArrayList<>();
    do {
      ObjectId object = in.objectId(0);
      in.open(1);
      do {
        long property = in.unsigned(0);
        long index = in.has(1) ? in.unsigned(1) : PropertyRef.WHOLE;
        Octets value = in.enclosed(2);
        boolean prioritised = in.has(3);
        long priority = prioritised ? in.unsigned(3) : WriteProperty.NO_PRIORITY;
        if (property > Integer.MAX_VALUE
            || priority > WriteProperty.LOWEST_PRIORITY
            || (prioritised && priority < 1)) {
          throw new Malformed(Malformed.Fault.OUT_OF_RANGE, "no such property or priority");
        }
        writes.add(
            new WriteProperty(
                new PropertyRef(object, (int) property, index), value, (int) priority));
      } while (!in.closes(1));
      in.close(1);
    } while (in.hasMore());
    return writes;
  }

  /** In order, and no further than the first that fails. */
  private void next(Call call, Iterator<WriteProperty> writes, long deadline) {
    if (!writes.hasNext()) {
      call.succeed();
      return;
    }
    WriteProperty write = writes.next();
    write(
        call,
        write,
        Duration.ofNanos(Math.max(0, Math.min(timeout.toNanos(), deadline - plant.loop().now()))),
        error ->
            error.ifPresentOrElse(
                code -> call.fail(firstFailure(code, write.property())),
                () -> next(call, writes, deadline)));
  }

  private static Octets firstFailure(ErrorCode error, PropertyRef property) {
    Encoder out = new Encoder().open(0).octets(error.encode()).close(0);
    return out.open(1).octets(ReadProperty.encodeRequest(property)).close(1).done();
  }

  private void write(
      Call call, WriteProperty write, Duration within, Consumer<Optional<ErrorCode>> done) {
    Node node = call.node();
    PropertyRef property = Reads.resolve(node, write.property());
    Optional<Sheet> sheet = reads.sheet(node, property.object());
    Offer offer = node.offers().get(property.object());
    counters.count(Counters.Counter.WRITES);
    if (sheet.isEmpty()) {
      done.accept(Optional.of(ErrorCode.UNKNOWN_OBJECT));
    } else if (!sheet.get().has(property.property())) {
      done.accept(Optional.of(ErrorCode.UNKNOWN_PROPERTY));
    } else if (property.index() != PropertyRef.WHOLE
        && sheet.get().read(property) instanceof ErrorCode error) {
      done.accept(Optional.of(error));
    } else if (offer == null || readOnly) {
      done.accept(Optional.of(ErrorCode.WRITE_ACCESS_DENIED));
    } else {
      String origin = "BACnet client " + network.show(call.envelope().peer());
      new Writing(
              plant,
              node,
              offer,
              origin,
              within,
              done.andThen(outcome -> changed.accept(offer.point())))
          .start(write);
    }
  }
}
