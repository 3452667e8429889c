package io.ferrule.ppi;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.polling.DevicePlan;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The driver on a line with scripted PLCs, on virtual time. Station N is the device plcN. */
final class PpiFixture {
  final FakePorts ports = new FakePorts();
  final FakeDatabase database = new FakeDatabase(ports);
  final FakePlc plc = new FakePlc(2);
  final Map<Integer, FakePlc> plcs = new HashMap<>(Map.of(2, plc));

  /** The control byte of each frame that the driver has sent. */
  final List<String> controls = new ArrayList<>();

  FakeChannel line;
  PpiComponent driver = new PpiComponent(ports, database.bus(), database);

  /** How the PLC's answer to a frame is delivered. */
  BiConsumer<byte[], byte[]> delivery = this::promptly;

  private final Map<String, TestSettings> settings = new HashMap<>();

  PpiFixture() {
    plugIn(ports.serial("field"));
  }

  void plugIn(FakeChannel channel) {
    line = channel;
    line.onSend(
        frame -> {
          boolean request = frame[0] == 0x68;
          controls.add("%02X".formatted(frame[request ? 6 : 3]));
          FakePlc asked = plcs.get((int) frame[request ? 4 : 1]);
          if (asked != null) {
            delivery.accept(frame, asked.answer(frame));
          }
        });
  }

  void promptly(byte[] asked, byte[] answer) {
    deliver(3, answer);
  }

  /** From now on answers come at once, and the list gains the nanoseconds before each frame. */
  List<Long> recordGaps() {
    List<Long> rests = new ArrayList<>();
    long[] heard = {line.idleAt()};
    delivery =
        (asked, answer) -> {
          rests.add(ports.now() - heard[0]);
          heard[0] = line.idleAt();
          deliver(0, answer);
        };
    return rests;
  }

  /** The first answer that fits is treated otherwise, and the rest come promptly. */
  void once(Predicate<byte[]> which, Consumer<byte[]> instead) {
    delivery =
        (asked, answer) -> {
          if (which.test(answer)) {
            delivery = this::promptly;
            instead.accept(answer.clone());
          } else {
            promptly(asked, answer);
          }
        };
  }

  /** The bytes arrive so long after the driver's frame has left. */
  void deliver(long millis, byte[] bytes) {
    FakeChannel channel = line;
    Duration leaving = Duration.ofNanos(Math.max(0, channel.idleAt() - ports.now()));
    ports.after(leaving.plusMillis(millis), () -> channel.feed(bytes));
  }

  /** Adds a PLC that is read on demand with no retries, unless the keys say otherwise. */
  PpiFixture add(int station, String rows, String... keys) {
    Stream<String> usual =
        Stream.of("port=field", "interval=demand", "retries=0", "station=" + station);
    String[] all = Stream.concat(usual, Stream.of(keys)).toArray(String[]::new);
    settings.put(
        "plc" + station,
        new TestSettings("plc" + station, all)
            .withTable(
                "name,address,type,access,count,bit,decode,scale,write,order,exponent\n" + rows));
    run();
    return this;
  }

  /** As when the bundle is updated: nothing of the old driver is left. */
  void swapDriver() {
    ports.whileTimePasses(driver::stop);
    driver = new PpiComponent(ports, database.bus(), database);
    run();
  }

  /** Reads points of station 2 on demand, and shows them or why the read failed. */
  String read(String... points) {
    return readFrom(2, points);
  }

  String readFrom(int station, String... points) {
    long id = database.refresh("plc" + station, Duration.ofSeconds(8), points);
    String failure = finish(() -> database.refreshResult(id));
    return failure.isEmpty()
        ? Stream.of(points).map(point -> shown(station, point)).collect(Collectors.joining(" "))
        : failure;
  }

  String shown(int station, String point) {
    return database
        .sample("plc" + station, point)
        .map(sample -> sample.value() == null ? sample.reason() : sample.value().toString())
        .orElse("never read");
  }

  WriteResult write(String point, Value value) {
    return write(new Write(point, value));
  }

  WriteResult write(Write... writes) {
    long id = database.write("plc2", Duration.ofSeconds(5), writes);
    return finish(() -> database.writeResult(id));
  }

  <T> T finish(Supplier<Optional<T>> result) {
    for (int step = 0; step < 2000 && result.get().isEmpty(); step++) {
      ports.advanceMillis(5);
    }
    return result.get().orElseThrow();
  }

  void forget() {
    controls.clear();
    plc.jobs.clear();
  }

  private void run() {
    Map<String, DevicePlan<S7Variable>> plans = new HashMap<>();
    settings.forEach((name, each) -> plans.put(name, each.planWith(driver)));
    ports.whileTimePasses(() -> driver.run(plans));
  }
}
