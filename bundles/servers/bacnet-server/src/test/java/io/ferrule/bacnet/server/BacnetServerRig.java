package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Changes;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.port.Lease;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.lifecycle.BacnetServer;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Order;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestBus;
import io.ferrule.testkit.TestSettings;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A whole server, device 7, on virtual time, and a client of it. */
final class BacnetServerRig {
  static final String CLIENT = "0A 00 00 02 BA C0";
  static final String DONE = "done";
  static final int PRESENT_VALUE = 85;
  static final int STATUS_FLAGS = 111;
  static final int RELIABILITY = 103;
  static final int OUT_OF_SERVICE = 81;
  static final ObjectId DEVICE = new ObjectId(8, 7);
  static final ObjectId TEMP = new ObjectId(0, 1001);
  static final ObjectId SETPOINT = new ObjectId(1, 1002);
  static final ObjectId FAN = new ObjectId(4, 1003);
  static final ObjectId MODE = new ObjectId(13, 1004);
  static final ObjectId SERIAL = new ObjectId(40, 1005);
  static final ObjectId RESET = new ObjectId(5, 1006);

  final FakePorts clock = new FakePorts();
  final FakePoints points = new FakePoints().answerWrites(WriteResult.CONFIRMED);
  final TestBus bus = new TestBus();
  final Path folder;
  RecordingDataLink link;
  BacnetServer server;
  String client = CLIENT;

  /** What goes before each APDU. */
  String npci = "01 04";

  private Lease loop;
  private TestSettings settings;
  private int run;
  private int boot;

  /** What the wall clock shows, less the time that has passed on {@link #clock}. */
  Instant wallClockOrigin = Instant.parse("2026-01-31T12:00:00.250Z");

  private final long origin = clock.now();
  private final Clock wallClock =
      ((InstantSource) () -> wallClockOrigin.plusNanos(clock.now() - origin))
          .withZone(ZoneOffset.UTC);

  BacnetServerRig(Path folder) {
    this.folder = folder;
  }

  static Octets octets(String hex) {
    return Octets.of(Hex.bytes(hex));
  }

  static PointInfo point(String name, ValueType type, Access access, String... states) {
    return new PointInfo(name, type, access, "", "", "", "", null, null, List.of(states));
  }

  /** The encoding of a point as a device's table gives it. */
  private static String tenths() {
    try {
      return Conversion.of(DataType.INT16, Order.BADC)
          .scaled(new BigDecimal("0.1"), BigDecimal.ONE)
          .toString();
    } catch (BadInput bad) {
      throw new AssertionError(bad);
    }
  }

  static TestSettings settings(String... keys) {
    return new TestSettings(
        "bms",
        Stream.concat(Stream.of("instance=7", "bind=127.0.0.1"), Stream.of(keys))
            .toArray(String[]::new));
  }

  /** Declares an air handler with one point of each sort, all read. */
  BacnetServerRig withUnit(String device) {
    points
        .declare(device, PointInfo.readOnly("temp", ValueType.REAL, "", "°C", "Supply air"))
        .declare(
            device,
            new PointInfo(
                "setpoint",
                ValueType.REAL,
                Access.READ_WRITE,
                "",
                tenths(),
                "°C",
                "",
                BigDecimal.TEN,
                new BigDecimal(30),
                List.of()))
        .declare(device, point("fan", ValueType.BOOL, Access.READ_WRITE))
        .declare(device, point("mode", ValueType.INTEGER, Access.READ, "off", "heat", "cool"))
        .declare(device, point("serial", ValueType.TEXT, Access.READ))
        .declare(device, point("reset", ValueType.BOOL, Access.WRITE))
        .set(device + "/temp", Value.of(21.5))
        .set(device + "/setpoint", Value.of(20.0))
        .set(device + "/fan", Value.of(false))
        .set(device + "/mode", Value.of(2))
        .set(device + "/serial", Value.of("A1"))
        .set(device + "/online", Value.of(true));
    return this;
  }

  BacnetServerRig start(String... keys) {
    return start(settings(keys));
  }

  /** Starts it, and forgets its announcements. */
  BacnetServerRig start(TestSettings next) {
    begin(next);
    clock.advanceMillis(6000);
    link.sent.clear();
    return this;
  }

  void begin(TestSettings next) {
    settings = next;
    ServerContext surroundings =
        new ServerContext(points, bus, folder, "run " + run, "boot " + boot, wallClock);
    loop = clock.exclusive("loop", "test");
    link = new RecordingDataLink();
    link.maxMaster = Integer.parseInt(next.get("max.master", "0"));
    BacnetServerComponent component = new BacnetServerComponent(surroundings, clock, "1.2.3");
    BacnetServerPlan plan = next.planWith(component);
    component.setDefaults(Map.of(plan.name(), plan));
    server = plan.newServer(surroundings, loop, link);
    server.start();
  }

  BacnetServerRig stop() {
    CompletableFuture<Void> stopped = server.stop();
    while (!stopped.isDone()) {
      clock.advanceMillis(50);
    }
    loop.close();
    server.close();
    return this;
  }

  void swap() {
    stop().begin(settings);
  }

  BacnetServerRig restartGateway() {
    stop();
    run++;
    return start(settings);
  }

  /** Ends it as {@code kill -9} does, and starts it again, with its announcements. */
  BacnetServerRig kill(Duration down, boolean powerCut) {
    loop.close();
    server.close();
    clock.advance(down);
    run++;
    boot += powerCut ? 1 : 0;
    begin(settings);
    clock.advanceMillis(6000);
    return this;
  }

  void set(String point, Value value) {
    set(point, value, Quality.GOOD);
  }

  void set(String point, Value value, Quality quality) {
    points.set(point, value, quality);
    bus.send(new Changes(Map.of(point, points.read(List.of(point)).get(0)), Set.of()));
  }

  void devicesChanged() {
    bus.send(new Changes(Map.of(), Set.of("some")));
    clock.advanceMillis(100);
  }

  void feed(boolean broadcast, String npdu) {
    link.listener.received(new ReceivedNpdu(octets(client), broadcast, octets(npdu)));
  }

  /** The NPDUs that were sent since the last call. */
  List<String> npdus() {
    return take(sent -> sent.npdu().encode().toString());
  }

  /** The APDUs that were sent since the last call. */
  List<String> apdus() {
    return take(sent -> sent.npdu().payload().toString());
  }

  List<String> ask(String apdu) {
    feed(false, npci + apdu);
    return apdus();
  }

  /** Sends a request with invoke id 1, and gives the first APDU that follows. */
  Apdu call(int service, Octets body) {
    feed(false, npci + new Apdu.Request(1, service, 1476, body).encode());
    assertThat(link.sent).as("a reply").isNotEmpty();
    return decoded(() -> Apdu.decode(link.sent.remove(0).npdu().payload()));
  }

  /** The value in short, or the error as {@code error CLASS/CODE}. */
  String read(ObjectId object, int property) {
    return read(object, property, PropertyRef.WHOLE);
  }

  String read(ObjectId object, int property, long index) {
    Apdu reply = call(12, ReadProperty.encodeRequest(new PropertyRef(object, property, index)));
    return reply instanceof Apdu.ComplexAck ack
        ? decoded(
            () -> words(((Outcome.Found) ReadProperty.decodeAck(ack.body()).outcome()).value()))
        : words(reply);
  }

  /** Present value, status flags and reliability. */
  String state(ObjectId object) {
    return read(object, PRESENT_VALUE)
        + " "
        + read(object, STATUS_FLAGS)
        + " "
        + read(object, RELIABILITY);
  }

  String name(ObjectId object) {
    return read(object, 77);
  }

  String write(ObjectId object, int property, Datum value, int priority) {
    return words(
        call(
            15,
            new WriteProperty(new PropertyRef(object, property), Encoder.of(value), priority)
                .encode()));
  }

  String command(ObjectId object, float value, int priority) {
    return write(object, PRESENT_VALUE, new Datum.Real(value), priority);
  }

  String outOfService(ObjectId object, boolean out) {
    return write(object, OUT_OF_SERVICE, new Datum.Bool(out), 0);
  }

  /** What was handed to the point database, as {@code point=value}. */
  List<String> written() {
    return points.writes().stream()
        .flatMap(write -> write.values().stream())
        .map(write -> write.point() + "=" + write.value())
        .toList();
  }

  long figure(String name) {
    return server.status().figures().get(name);
  }

  private List<String> take(Function<RecordingDataLink.SentNpdu, String> form) {
    List<String> taken = link.sent.stream().map(form).toList();
    link.sent.clear();
    return taken;
  }

  private static String words(Apdu reply) {
    if (reply instanceof Apdu.Failure failure) {
      ErrorCode error = decoded(() -> ErrorCode.decode(failure.body()));
      return "error " + error.errorClass() + "/" + error.code();
    }
    return reply instanceof Apdu.SimpleAck ? DONE : reply.toString();
  }

  private static String words(Octets value) throws Malformed {
    Decoder in = new Decoder(value);
    StringJoiner words = new StringJoiner(",");
    while (in.hasMore()) {
      Datum datum = in.datum();
      words.add(
          datum instanceof Datum.Bits bits
              ? bits.bits().stream().map(bit -> bit ? "1" : "0").collect(Collectors.joining())
              : datum
                  .toString()
                  .replaceFirst("^Null.*", "-")
                  .replaceFirst("^\\w+\\[value=(.*)]$", "$1"));
    }
    return words.toString();
  }

  private interface Decoding<T> {
    T get() throws Malformed;
  }

  private static <T> T decoded(Decoding<T> decoding) {
    try {
      return decoding.get();
    } catch (Malformed bad) {
      throw new AssertionError(bad);
    }
  }
}
