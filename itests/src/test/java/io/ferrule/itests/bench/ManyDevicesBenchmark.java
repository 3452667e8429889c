package io.ferrule.itests.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.RawModbus;
import io.ferrule.itests.bench.TcpMeters.Meter;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** 500 Modbus TCP devices polled each second, with all their points served by the slave too. */
final class ManyDevicesBenchmark {
  private static final int DEVICES = 500;
  private static final int POINTS = 30;
  private static final int DEVICES_IN_UNIT = 200;
  private static final int MOST_READ = 125;

  /** With an interval of a second, a scan this long after the last has missed its own time. */
  private static final Duration OVERRUN = Duration.ofMillis(1500);

  private record Cost(long overrun, Duration longestPause, double cpuPercent, double mebibytes) {}

  private ManyDevicesBenchmark() {}

  static void run(BenchmarkReport report, boolean quick) throws IOException, InterruptedException {
    Cost base = measure(POINTS, quick);
    String work = "%d devices x %d points: ".formatted(DEVICES, POINTS);
    overruns(report, work, base);
    report.check(
        work + "CPU", "%.1f%%".formatted(base.cpuPercent()), "under 25%", base.cpuPercent() < 25);
    report.check(
        work + "peak resident",
        "%.0f MiB".formatted(base.mebibytes()),
        "under 192 MiB",
        base.mebibytes() < 192);

    Cost tenfold = measure(10 * POINTS, quick);
    work = "%d devices x %d points: ".formatted(DEVICES, 10 * POINTS);
    overruns(report, work, tenfold);
    growth(report, work + "CPU", "%.1f%%", tenfold.cpuPercent(), base.cpuPercent());
    growth(report, work + "peak resident", "%.0f MiB", tenfold.mebibytes(), base.mebibytes());
  }

  private static void overruns(BenchmarkReport report, String work, Cost cost) {
    report.check(
        work + "devices overrun",
        "%d; longest between scans %d ms".formatted(cost.overrun(), cost.longestPause().toMillis()),
        "none",
        cost.overrun() == 0);
  }

  private static void growth(
      BenchmarkReport report, String work, String format, double is, double was) {
    report.check(
        work,
        "%.1f x: %s".formatted(is / was, format.formatted(is)),
        "at most 10 x",
        is <= 10 * was);
  }

  private static Cost measure(int points, boolean quick) throws IOException, InterruptedException {
    int port = FreePort.next();
    try (TcpMeters meters = new TcpMeters(DEVICES);
        Gateway gateway = new Gateway()) {
      configure(gateway, meters.all(), points, port);
      gateway.console(FreePort.next()).start();
      int warmUp = quick ? 5 : 15;
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> meters.all().stream().allMatch(meter -> meter.scans() > warmUp));
      meters.all().forEach(Meter::longestPause);
      double cpu = ProcessUsage.cpuPercent(gateway.pid(), Duration.ofSeconds(quick ? 5 : 30));
      List<Duration> pauses = meters.all().stream().map(Meter::longestPause).sorted().toList();
      try (RawModbus master = RawModbus.tcp(port)) {
        for (int device = 0; device < DEVICES; device++) {
          check(master, meters.all().get(device), device, points);
        }
      }
      return new Cost(
          pauses.stream().filter(pause -> pause.compareTo(OVERRUN) >= 0).count(),
          pauses.get(DEVICES - 1),
          cpu,
          ProcessUsage.peakMebibytes(gateway.pid()));
    }
  }

  /** Every point is good, and is from the device's latest scan or the one before. */
  private static void check(RawModbus master, Meter meter, int device, int points) {
    for (int start = 0; start < points; start += MOST_READ) {
      int oldest = meter.scans() - 1;
      int[] words =
          master.registers(
              1 + device / DEVICES_IN_UNIT,
              3,
              device % DEVICES_IN_UNIT * points + start,
              Math.min(MOST_READ, points - start));
      for (int i = 0; i < words.length; i++) {
        int address = start + i;
        assertThat(
                IntStream.rangeClosed(oldest, meter.scans())
                    .map(scan -> meter.register(address, scan))
                    .toArray())
            .as("register %d of device %d", address, device)
            .contains(words[i]);
      }
    }
  }

  private static void configure(Gateway gateway, List<Meter> meters, int points, int port) {
    gateway
        .table("meter.csv", "name,address,type,count", "r,holding:0,uint16," + points)
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + port);
    for (int first = 0; first < DEVICES; first += DEVICES_IN_UNIT) {
      List<String> rows = new ArrayList<>(List.of("point,address,type,count"));
      for (int i = first; i < Math.min(DEVICES, first + DEVICES_IN_UNIT); i++) {
        gateway
            .configure("io.ferrule.port-p" + i, "device = tcp://127.0.0.1:" + meters.get(i).port())
            .configure("io.ferrule.modbus.master-m" + i, "port = p" + i, "table = meter.csv");
        rows.add("m%d/r,holding:%d,uint16,%d".formatted(i, (i - first) * points, points));
      }
      int unit = 1 + first / DEVICES_IN_UNIT;
      gateway
          .table("unit" + unit + ".csv", rows.toArray(String[]::new))
          .configure(
              "io.ferrule.modbus.slave-unit" + unit,
              "port = scada",
              "unit = " + unit,
              "table = unit" + unit + ".csv");
    }
  }
}
