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
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.ServerCounters;
import io.ferrule.bacnet.server.object.MaxMasterProperty;
import io.ferrule.bacnet.server.object.ObjectProperties;
import io.ferrule.bacnet.server.object.PointObjectWrite;
import io.ferrule.bacnet.server.transaction.ServerTransaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** WriteProperty and WritePropertyMultiple. A write is acknowledged once the field has taken it. */
final class WritePropertyService {
  static final int MULTIPLE = 16;

  /**
   * A WritePropertyMultiple may take this many write timeouts in all, as long as a client with the
   * usual retries waits.
   */
  private static final int TIMEOUTS_PER_REQUEST = 4;

  private final PointObjectWrite.ObjectContext context;
  private final ReadPropertyService reads;
  private final MaxMasterProperty maxMaster;
  private final NpduSender network;
  private final ServerCounters counters;
  private final Duration timeout;
  private final boolean readOnly;
  private final Consumer<String> changed;

  /**
   * Serves both services.
   *
   * @param changed is called with each point whose object may have changed
   */
  WritePropertyService(
      PointObjectWrite.ObjectContext context,
      ReadPropertyService reads,
      MaxMasterProperty maxMaster,
      NpduSender network,
      ServerCounters counters,
      Duration timeout,
      boolean readOnly,
      Consumer<String> changed) {
    this.context = context;
    this.reads = reads;
    this.maxMaster = maxMaster;
    this.network = network;
    this.counters = counters;
    this.timeout = timeout;
    this.readOnly = readOnly;
    this.changed = changed;
  }

  void property(ServerTransaction transaction) throws Malformed {
    write(
        transaction,
        WriteProperty.decode(transaction.body()),
        timeout,
        error -> error.ifPresentOrElse(transaction::fail, transaction::succeed));
  }

  /** Nothing is written unless the whole request is well formed. */
  void multiple(ServerTransaction transaction) throws Malformed {
    next(
        transaction,
        decodeMultiple(transaction.body()).iterator(),
        context.loop().now() + timeout.toNanos() * TIMEOUTS_PER_REQUEST);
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

  /** Executes the writes in order, and stops at the first that fails. */
  private void next(ServerTransaction transaction, Iterator<WriteProperty> writes, long deadline) {
    if (!writes.hasNext()) {
      transaction.succeed();
      return;
    }
    WriteProperty write = writes.next();
    write(
        transaction,
        write,
        Duration.ofNanos(Math.max(0, Math.min(timeout.toNanos(), deadline - context.loop().now()))),
        error ->
            error.ifPresentOrElse(
                code -> transaction.fail(firstFailure(code, write.property())),
                () -> next(transaction, writes, deadline)));
  }

  private static Octets firstFailure(ErrorCode error, PropertyRef property) {
    Encoder out = new Encoder().open(0).octets(error.encode()).close(0);
    return out.open(1).octets(ReadProperty.encodeRequest(property)).close(1).done();
  }

  private void write(
      ServerTransaction transaction,
      WriteProperty write,
      Duration within,
      Consumer<Optional<ErrorCode>> done) {
    ServedDevice device = transaction.device();
    PropertyRef property = ReadPropertyService.resolve(device, write.property());
    Optional<ObjectProperties> properties = reads.properties(device, property.object());
    PointObject pointObject = device.pointObjects().get(property.object());
    counters.count(ServerCounters.Statistic.WRITES);
    if (properties.isEmpty()) {
      done.accept(Optional.of(ErrorCode.UNKNOWN_OBJECT));
    } else if (!properties.get().has(property.property())) {
      done.accept(Optional.of(ErrorCode.UNKNOWN_PROPERTY));
    } else if (property.index() != PropertyRef.WHOLE
        && properties.get().read(property) instanceof ErrorCode error) {
      done.accept(Optional.of(error));
    } else if (property.property() == MaxMasterProperty.ID && !readOnly) {
      done.accept(maxMaster.write(write.value()));
    } else if (pointObject == null || readOnly) {
      done.accept(Optional.of(ErrorCode.WRITE_ACCESS_DENIED));
    } else {
      String origin = "BACnet client " + network.show(transaction.origin().peer());
      new PointObjectWrite(
              context,
              device,
              pointObject,
              origin,
              within,
              done.andThen(outcome -> changed.accept(pointObject.point())))
          .start(write);
    }
  }
}
