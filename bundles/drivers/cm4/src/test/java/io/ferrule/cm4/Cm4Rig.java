package io.ferrule.cm4;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.cm4.point.Cm4PointSource;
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
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The driver on a line with scripted monitors, on virtual time. Monitor N is the device gasN. */
final class Cm4Rig {
  final FakePorts ports = new FakePorts();
  final FakeDatabase database = new FakeDatabase(ports);
  FakeChannel line;
  Cm4Component driver = new Cm4Component(ports, database.bus(), database);

  private final Map<Integer, ScriptedMonitor> monitors = new HashMap<>();
  private final Map<String, DevicePlan<Cm4PointSource>> plans = new HashMap<>();
  private final Map<String, String[]> keys = new HashMap<>();
  private final List<String> asked = new ArrayList<>();

  Cm4Rig() {
    plugIn();
  }

  /** Monitor A's point P reads A.P ppm, so that a reply in the wrong place shows. */
  final class ScriptedMonitor {
    /** Reply bodies by command: {@code 45}, or {@code 37.1} for point 1. */
    final Map<String, String> bodies = new HashMap<>();

    /** Delivers the reply to a command. */
    BiConsumer<String, byte[]> replyHandler;

    ScriptedMonitor(int address) {
      bodies.putAll(Map.of("28", "20", "30", Cm4TestPackets.SYSTEM, "31", Cm4TestPackets.UNIT));
      bodies.putAll(Map.of("3D", Cm4TestPackets.FAULTS, "45", Cm4TestPackets.FLOATING));
      for (int point = 1; point <= 4; point++) {
        bodies.put("37." + point, Cm4TestPackets.point("81", address * 10 + point, "00", "00"));
      }
      answersAfter(40);
    }

    void answersAfter(long millis) {
      replyHandler = (command, reply) -> deliver(millis, reply);
    }

    void fallsSilent() {
      replyHandler = (command, reply) -> {};
    }
  }

  void plugIn() {
    line = ports.serial("field");
    line.onSend(this::hear);
  }

  void deliver(long millis, byte[] bytes) {
    FakeChannel channel = line;
    ports.after(Duration.ofMillis(millis), () -> channel.feed(bytes));
  }

  /** Adds a monitor that is read on demand with no retries, unless the keys say otherwise. */
  ScriptedMonitor add(int address, String... more) {
    Stream<String> usual = Stream.of("port=field", "interval=demand", "retries=0");
    keys.put(
        "gas" + address,
        Stream.concat(usual, Stream.concat(Stream.of("address=" + address), Stream.of(more)))
            .toArray(String[]::new));
    ScriptedMonitor monitor = new ScriptedMonitor(address);
    monitors.put(address, monitor);
    plan("gas" + address);
    ports.whileTimePasses(() -> driver.run(Map.copyOf(plans)));
    return monitor;
  }

  /** As when the bundle is updated: nothing of the old driver is left. */
  void swapDriver() {
    ports.whileTimePasses(driver::stop);
    driver = new Cm4Component(ports, database.bus(), database);
    keys.keySet().forEach(this::plan);
    driver.run(Map.copyOf(plans));
  }

  /** Reads points on demand; gives the failure, or "". */
  String read(int address, String... points) {
    long id = database.refresh("gas" + address, Duration.ofSeconds(8), points);
    for (int step = 0; step < 2000 && database.refreshResult(id).isEmpty(); step++) {
      ports.advanceMillis(5);
    }
    return database.refreshResult(id).orElseThrow();
  }

  /** Reads one point on demand, and shows it or why the read failed. */
  String fresh(int address, String point) {
    String failure = read(address, point);
    return failure.isEmpty() ? shown(address, point) : failure;
  }

  /** A point's newest sample: its value, or {@code fault: REASON} if it has none. */
  String shown(int address, String point) {
    return database.sample("gas" + address, point).map(Cm4Rig::show).orElse("never read");
  }

  /** The commands since the last call, as {@code ADDRESS:COMMAND}. */
  List<String> asked() {
    List<String> commands = List.copyOf(asked);
    asked.clear();
    return commands;
  }

  private static String show(Sample sample) {
    return sample.quality() == Quality.FAULT && sample.value() == null
        ? "fault: " + sample.reason()
        : String.valueOf(sample.value());
  }

  private void plan(String name) {
    plans.put(name, new TestSettings(name, keys.get(name)).planWith(driver));
  }

  private void hear(byte[] request) {
    int version = request[2] == 0 ? 2 : 1;
    int address = request[1] & 0xFF;
    String command = "%02X".formatted(request[version + 2]);
    if (command.equals("37")) {
      command += "." + (request[version + 3] + 1);
    }
    asked.add(address + ":" + command);
    ScriptedMonitor monitor = monitors.get(address);
    monitor.replyHandler.accept(
        command, Cm4TestPackets.packet(version, address, monitor.bodies.get(command)));
  }
}
