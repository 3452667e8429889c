package io.ferrule.itests.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.RawModbus;
import io.ferrule.testkit.NullModem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Full scans on lines paced to 9600 baud. A Modbus TCP query sets each one off, and is timed from
 * outside; the bytes that cross the cable meanwhile give the least time that it could have taken.
 * The device is a simulator in a second gateway, and answers at once.
 */
final class SerialScanBenchmark implements AutoCloseable {
  private static final int BAUD = 9600;
  private static final double TARGET = 90;
  private static final int PPI_WORDS = 100;
  private static final int PPI_IDLE_BITS = 33;

  private final Gateway gateway = new Gateway();
  private final Gateway field = new Gateway();
  private final NullModem cable = new NullModem();
  private final int port = FreePort.next();
  private final Queue<Burst> bursts = new ConcurrentLinkedQueue<>();
  private final double characterMillis;

  private record Burst(boolean sent, int bytes) {}

  /** What crossed the cable in one scan. */
  private record Traffic(List<Burst> bursts) {
    int bytes(boolean sent) {
      return bursts.stream().filter(burst -> burst.sent() == sent).mapToInt(Burst::bytes).sum();
    }

    int bytes() {
      return bytes(true) + bytes(false);
    }

    /** How often the gateway began to send. */
    long turns() {
      return IntStream.range(0, bursts.size())
          .filter(i -> bursts.get(i).sent() && (i == 0 || !bursts.get(i - 1).sent()))
          .count();
    }
  }

  private record Scan(double millis, double leastMillis, Traffic traffic) {
    double percent() {
      return 100 * leastMillis / millis;
    }
  }

  private SerialScanBenchmark(String profile, String format, int bitsInCharacter) {
    characterMillis = 1000.0 * bitsInCharacter / BAUD;
    cable.paced(Duration.ofSeconds(bitsInCharacter).dividedBy(BAUD));
    cable.tap((fromA, bytes) -> bursts.add(new Burst(fromA, bytes.length)));
    field.configure("io.ferrule.port-line", "device = " + cable.b(), "format = " + format);
    gateway.init(profile, cable.a().toString(), "listen://127.0.0.1:" + port);
  }

  /** The link is full duplex, so only the first request need come before the replies. */
  static void chiller(BenchmarkReport report, boolean quick) {
    try (SerialScanBenchmark scans = new SerialScanBenchmark("chiller", "8N1", 10)) {
      scans.field.configure("io.ferrule.simulator.chiller-plant", "port = line", "frozen = true");
      List<String> table = new ArrayList<>(List.of("point,address,type"));
      scans
          .gateway
          .read("etc/tables/chiller.csv")
          .lines()
          .filter(line -> line.contains("put:"))
          .forEach(
              line ->
                  table.add(
                      "chiller/%s,holding:%d,float32"
                          .formatted(line.substring(0, line.indexOf(',')), 2 * table.size() - 2)));
      scans
          .gateway
          .append("etc/io.ferrule.bacnet.ptp-chiller.cfg", "interval = demand", "max.age = 1ms")
          .configure("io.ferrule.modbus.slave-chiller", "port = modbus", "table = all.csv")
          .table("all.csv", table.toArray(String[]::new));
      scans.measure(
          report,
          quick,
          "the chiller, 57 objects",
          SerialScanBenchmark::checkChiller,
          traffic ->
              scans.characterMillis
                  * Math.max(
                      traffic.bytes(true), traffic.bursts().get(0).bytes() + traffic.bytes(false)));
    }
  }

  static void cm4(BenchmarkReport report, boolean quick) {
    cm4(report, quick, "as shipped", "");
    cm4(report, quick, "with gap = 0ms", "gap = 0ms");
  }

  private static void cm4(BenchmarkReport report, boolean quick, String how, String key) {
    try (SerialScanBenchmark scans = new SerialScanBenchmark("cm4", "8N1", 10)) {
      scans.field.configure(
          "io.ferrule.simulator.cm4-monitor", "port = line", "frozen = true", "delay = 0ms");
      scans.gateway.append("etc/io.ferrule.cm4-cm4-1.cfg", "max.age = 1ms", key);
      scans.measure(
          report,
          quick,
          "a CM4, " + how,
          SerialScanBenchmark::checkCm4,
          traffic -> scans.characterMillis * traffic.bytes());
    }
  }

  static void ppi(BenchmarkReport report, boolean quick) {
    try (SerialScanBenchmark scans = new SerialScanBenchmark("ppi", "8E1", 11)) {
      scans.field.configure(
          "io.ferrule.simulator.plc-cpu", "port = line", "frozen = true", "scan = 0ms");
      List<String> table = new ArrayList<>(List.of("point,address,type"));
      for (int i = 0; i < PPI_WORDS; i++) {
        table.add("plc/vw[%d],holding:%d,uint16".formatted(scattered(i), i));
      }
      scans
          .gateway
          .append("etc/io.ferrule.ppi-plc.cfg", "max.age = 1ms")
          .table("modbus.csv", table.toArray(String[]::new));
      // The master keeps the line idle before each frame, and the station for one character.
      scans.measure(
          report,
          quick,
          "100 scattered PPI words",
          master ->
              assertThat(master.registers(1, 3, 0, PPI_WORDS))
                  .isEqualTo(IntStream.range(0, PPI_WORDS).map(i -> 1000 + scattered(i)).toArray()),
          traffic ->
              scans.characterMillis * (traffic.bytes() + traffic.turns())
                  + traffic.turns() * 1000.0 * PPI_IDLE_BITS / BAUD);
    }
  }

  private static int scattered(int index) {
    return 10 * index + index % 3;
  }

  private static void checkChiller(RawModbus master) {
    int[] words = master.registers(1, 3, 0, 2 * 57);
    float[] values = new float[57];
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.intBitsToFloat(words[2 * i] << 16 | words[2 * i + 1]);
    }
    for (int n = 1; n <= 30; n++) {
      assertThat(values[n - 1]).as("analog input " + n).isEqualTo(n + 0.5f);
    }
    for (int n = 1; n <= 18; n++) {
      assertThat(values[35 + n]).as("binary input " + n).isEqualTo(n % 2 == 1 ? 1f : 0f);
    }
  }

  /** Two queries, split at the boundary between two of the monitor's commands. */
  private static void checkCm4(RawModbus master) {
    int[] points = master.registers(1, 4, 0, 121);
    for (int point = 0; point < 3; point++) {
      assertThat(Arrays.copyOfRange(points, 26 * point + 6, 26 * point + 11))
          .as("gas, format and flow")
          .containsExactly(20040, 13101, 18761, 129, 181 + point);
    }
    assertThat(master.registers(1, 4, 121, 74)[6]).as("serial number").isEqualTo(1001);
  }

  private void measure(
      BenchmarkReport report,
      boolean quick,
      String work,
      Consumer<RawModbus> scan,
      ToDoubleFunction<Traffic> leastMillis) {
    field.start();
    gateway.start().awaitLog(port + " is open");
    List<Scan> scans = new ArrayList<>();
    try (RawModbus master = RawModbus.tcp(port).timeout(Duration.ofSeconds(10))) {
      await().atMost(Duration.ofSeconds(40)).untilAsserted(() -> scan.accept(master));
      long warmAt = System.nanoTime() + Duration.ofSeconds(quick ? 0 : 15).toNanos();
      while (System.nanoTime() - warmAt < 0) {
        scan.accept(master);
      }
      for (int i = 0; i < (quick ? 3 : 9); i++) {
        // Lets the last acknowledgement pass, and the values grow older than max.age.
        await().pollDelay(Duration.ofMillis(100)).until(() -> true);
        bursts.clear();
        long start = System.nanoTime();
        scan.accept(master);
        double millis = (System.nanoTime() - start) / 1e6;
        Traffic traffic = new Traffic(List.copyOf(bursts));
        scans.add(new Scan(millis, leastMillis.applyAsDouble(traffic), traffic));
      }
    }
    scans.sort(Comparator.comparingDouble(Scan::percent));
    Scan median = scans.get(scans.size() / 2);
    report.check(
        "Scan of " + work,
        "%.1f%%: %.0f ms, limit %.0f ms; %d bytes out, %d in"
            .formatted(
                median.percent(),
                median.millis(),
                median.leastMillis(),
                median.traffic().bytes(true),
                median.traffic().bytes(false)),
        "at least %.0f%%".formatted(TARGET),
        median.percent() >= TARGET);
  }

  @Override
  public void close() {
    gateway.close();
    field.close();
    cable.close();
  }
}
