package io.ferrule.modbus.bridge;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.Quality;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.master.ModbusMasterComponent;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bridge, and on demand the real driver, on one line on virtual time. Units 1 and 2 answer in
 * order, and their register n holds n + 256 * unit.
 */
final class BridgeRig {
  final FakePorts ports = new FakePorts();
  final FakeDatabase database = new FakeDatabase(ports);
  final FakeChannel line;

  /** What the devices were asked: the unit and the PDU, in hex without spaces. */
  final List<String> asked = new ArrayList<>();

  /** Gives another reply PDU to a request: "" for none, or null for the usual one. */
  Function<String, @Nullable String> instead = request -> null;

  Function<String, Integer> delayMillis = request -> 5;

  /** Changes a whole reply on its way. */
  Function<byte[], byte[]> wire = reply -> reply;

  boolean echoes;
  ModbusBridgeComponent bridge = new ModbusBridgeComponent(ports);
  private final Framing framing;
  private final Map<Integer, Long> busyUntil = new HashMap<>();
  private @Nullable ModbusMasterComponent driver;
  private String[] keys = {};

  BridgeRig(Framing framing, String... keys) {
    this.framing = framing;
    line = framing == Framing.TCP ? ports.outgoing("field") : ports.serial("field");
    line.onSend(this::hear);
    master(); // a fake port is open only while it has a channel
    configure(keys);
  }

  void configure(String... more) {
    keys = more;
    ModbusBridgePlan plan = settings("b", "port=tools line=field", more).planWith(bridge);
    if (ports.leases("tools") == 0) {
      bridge.run(Map.of("b", plan));
    } else {
      ports.whileTimePasses(() -> bridge.run(Map.of("b", plan)));
    }
  }

  void swapBridge() {
    ports.whileTimePasses(bridge::deactivate);
    bridge = new ModbusBridgeComponent(ports);
    configure(keys);
  }

  /** Starts the driver for unit 1 as the device m, in place of any that runs. */
  void startDriver(String rows, String... more) {
    ModbusMasterComponent old = driver;
    if (old != null) {
      ports.whileTimePasses(() -> old.run(Map.of()));
    }
    driver =
        new ModbusMasterComponent(ports, database.bus(), database, new ModbusPortStatesComponent());
    TestSettings settings =
        settings("m", "port=field", more).withTable("name,address,type,access,write\n" + rows);
    driver.run(Map.of("m", settings.planWith(driver)));
  }

  /** Every good value that the driver has given for a point. */
  List<String> polled(String point) {
    return database.bus().sent(Samples.class).stream()
        .flatMap(samples -> samples.samples().stream())
        .filter(sample -> sample.point().equals(point) && sample.quality() == Quality.GOOD)
        .map(sample -> String.valueOf(sample.value()))
        .toList();
  }

  FakeChannel master() {
    return ports.accept("tools");
  }

  /** Sends a unit and PDU, with the transaction id 7. */
  static void send(FakeChannel master, String request) {
    master.feed("0007 0000 %04X %s".formatted(Hex.bytes(request).length, request));
  }

  /** The unit and PDU of each reply since the last call. */
  static List<String> replies(FakeChannel master) {
    return master.sent().stream().map(frame -> frame.replace(" ", "").substring(12)).toList();
  }

  String awaitReply(FakeChannel master) {
    for (int step = 0; step < 2000; step++) {
      List<String> replies = replies(master);
      if (!replies.isEmpty()) {
        return String.join(" ", replies);
      }
      ports.advanceMillis(5);
    }
    return "silence";
  }

  /** Asks as a new master. */
  String ask(String request) {
    FakeChannel master = master();
    send(master, request);
    String reply = awaitReply(master);
    master.vanish();
    return reply;
  }

  Status status() {
    return bridge.status("b");
  }

  private TestSettings settings(String name, String usual, String... more) {
    Stream<String> own = Stream.of((usual + " framing=" + framing).split(" ", -1));
    return new TestSettings(name, Stream.concat(own, Stream.of(more)).toArray(String[]::new));
  }

  private void hear(byte[] bytes) {
    Frame request = framing.decode(bytes);
    String text = "%02X".formatted(request.unit()) + Hex.of(request.pdu()).replace(" ", "");
    asked.add(text);
    long left = line.idleAt() - ports.now();
    if (echoes) {
      ports.after(Duration.ofNanos(left), () -> line.feed(bytes));
    }
    String other = instead.apply(text);
    String reply = other == null ? usualReply(request, text) : other;
    if (!reply.isEmpty()) {
      byte[] frame = wire.apply(framing.encode(request.reply(Hex.bytes(reply))));
      long own = line.idleAt() + delayMillis.apply(text) * 1_000_000L;
      long at =
          busyUntil.merge(request.unit(), own, Math::max) + frame.length * line.characterTime();
      busyUntil.put(request.unit(), at);
      ports.after(Duration.ofNanos(at - ports.now()), () -> line.feed(frame));
    }
  }

  private static String usualReply(Frame request, String text) {
    if (request.unit() != 1 && request.unit() != 2) {
      return "";
    }
    Octets pdu = Octets.of(request.pdu());
    int function = pdu.size() < 5 ? 0 : request.function();
    if ((function == 3 || function == 4) && pdu.word(3) <= 125) {
      return "%02X%02X".formatted(function, 2 * pdu.word(3))
          + IntStream.range(0, pdu.word(3))
              .mapToObj(i -> "%04X".formatted((pdu.word(1) + i + 256 * request.unit()) & 0xFFFF))
              .collect(Collectors.joining());
    }
    return function == 5 || function == 6 || function == 16
        ? text.substring(2, 12)
        : "%02X01".formatted(request.function() | 0x80);
  }
}
