package io.ferrule.modbus.master;

import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import io.ferrule.polling.DevicePlan;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The driver on a line with scripted slaves, on virtual time. Unit N is the device mN. */
public final class ModbusMasterRig {
  static final String COLUMNS = "name,address,type,access,count,bit,verify,interval,order,write\n";

  public final FakePorts ports = new FakePorts();
  final FakeDatabase database = new FakeDatabase(ports);
  public final ScriptedSlave slave = new ScriptedSlave();
  public final Map<Integer, ScriptedSlave> slaves = new HashMap<>(Map.of(1, slave));
  public ModbusPortStatesComponent portStates = new ModbusPortStatesComponent();
  ModbusMasterComponent driver =
      new ModbusMasterComponent(ports, database.bus(), database, portStates);
  public FakeChannel line = ports.serial("field");

  /** Delivers a reply; it gets the whole frames of request and reply. */
  public BiConsumer<byte[], byte[]> replyHandler = this::replyNormally;

  private final Map<String, TestSettings> settings = new HashMap<>();
  private final Map<String, DevicePlan<PointAddress>> plans = new HashMap<>();
  private long delayMillis;

  public ModbusMasterRig() {
    line.onSend(this::hear);
  }

  /** Pulls the line, and puts another in its place. */
  ModbusMasterRig replug(Function<FakePorts, FakeChannel> other) {
    line.vanish();
    line = other.apply(ports);
    line.onSend(this::hear);
    return this;
  }

  public ModbusMasterRig onTcp() {
    return replug(all -> all.outgoing("field"));
  }

  void replyNormally(byte[] request, byte[] reply) {
    deliver(delayMillis, reply);
  }

  /** Makes the adapter echo: each request comes back ahead of its reply. */
  void echo() {
    replyHandler =
        (request, reply) -> {
          line.feed(request);
          replyNormally(request, reply);
        };
  }

  /** Passes the next reply to this handler. Later replies are delivered normally. */
  void once(Consumer<byte[]> instead) {
    replyHandler =
        (request, reply) -> {
          replyHandler = this::replyNormally;
          instead.accept(reply);
        };
  }

  /** The bytes begin so long after the request has left, and arrive once their last has. */
  public void deliver(long millis, byte[] bytes) {
    FakeChannel channel = line;
    long wire =
        Math.max(0, channel.idleAt() - ports.now()) + bytes.length * channel.characterTime();
    ports.after(Duration.ofMillis(millis).plusNanos(wire), () -> channel.feed(bytes));
  }

  /** Adds a device that is read on demand, unless the keys say otherwise. */
  public ModbusMasterRig add(int unit, String rows, String... keys) {
    return add("m" + unit, unit, rows, keys);
  }

  ModbusMasterRig add(String name, int unit, String rows, String... keys) {
    Stream<String> usual = Stream.of("port=field", "interval=demand", "unit=" + unit);
    String[] all = Stream.concat(usual, Stream.of(keys)).toArray(String[]::new);
    TestSettings added = new TestSettings(name, all);
    settings.put(added.name(), added.withTable(rows.startsWith("name,") ? rows : COLUMNS + rows));
    if (plans.put(added.name(), added.planWith(driver)) == null) {
      driver.run(Map.copyOf(plans));
    } else {
      ports.whileTimePasses(() -> driver.run(Map.copyOf(plans)));
    }
    return this;
  }

  /** As when the bundle is updated: nothing of the old driver is left. */
  void swapDriver() {
    ports.whileTimePasses(driver::stop);
    portStates = new ModbusPortStatesComponent();
    driver = new ModbusMasterComponent(ports, database.bus(), database, portStates);
    settings.forEach((name, each) -> plans.put(name, each.planWith(driver)));
    driver.run(Map.copyOf(plans));
  }

  /** Reads points of unit 1 on demand, and shows them or why the read failed. */
  String read(String... points) {
    return readFrom(1, points);
  }

  String readFrom(int unit, String... points) {
    long id = database.refresh("m" + unit, Duration.ofSeconds(20), points);
    String failure = finish(() -> database.refreshResult(id));
    return failure.isEmpty()
        ? Stream.of(points).map(point -> shown(unit, point)).collect(Collectors.joining(" "))
        : failure;
  }

  /** A point's newest value, or why it is not good. */
  String shown(int unit, String point) {
    return database
        .sample("m" + unit, point)
        .map(sample -> sample.quality() == Quality.GOOD ? "" + sample.value() : sample.reason())
        .orElse("never read");
  }

  /** Every good value that a point of unit 1 has ever had. */
  public Set<String> history(String point) {
    return database.bus().sent(Samples.class).stream()
        .filter(samples -> samples.device().equals("m1"))
        .flatMap(samples -> samples.samples().stream())
        .filter(sample -> sample.point().equals(point) && sample.quality() == Quality.GOOD)
        .map(sample -> "" + sample.value())
        .collect(Collectors.toSet());
  }

  WriteResult write(String point, long value) {
    return writeTo(1, new Write(point, Value.of(value)));
  }

  WriteResult writeTo(int unit, Write... writes) {
    long id = database.write("m" + unit, Duration.ofSeconds(5), writes);
    return finish(() -> database.writeResult(id));
  }

  <T> T finish(Supplier<Optional<T>> result) {
    for (int step = 0; step < 5000 && result.get().isEmpty(); step++) {
      ports.advanceMillis(5);
    }
    return result.get().orElseThrow();
  }

  DeviceStatus status(int unit) {
    return database.status("m" + unit).orElseThrow();
  }

  long statistic(String name) {
    return driver.status("m1").figures().getOrDefault(name, 0L);
  }

  private void hear(byte[] bytes) {
    Framing framing =
        Stream.of(Framing.TCP, Framing.ASCII, Framing.RTU)
            .filter(each -> each != Framing.TCP || bytes.length >= 12)
            .filter(each -> each.intact(Octets.of(bytes), 0, bytes.length))
            .findFirst()
            .orElseThrow();
    Frame request = framing.decode(bytes);
    ScriptedSlave asked = slaves.get(request.unit());
    String reply = asked == null ? "" : asked.answer(request.pdu());
    if (asked != null && !reply.isEmpty()) {
      delayMillis = asked.delayMillis;
      replyHandler.accept(bytes, framing.encode(request.reply(Hex.bytes(reply))));
    }
  }
}
