package io.ferrule.itests.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs the benchmarks named on the command line, or all of them. */
public final class BenchmarkRunner {
  private static final List<Entry> ALL =
      List.of(
          new Entry(
              "master-scan",
              "the master reading 30 devices at 9600 baud",
              MasterScanBenchmark::run),
          new Entry("bridge", "the Modbus bridge on a line at 9600 baud", BridgeBenchmark::run),
          new Entry("slave-rtu", "the slave over ptys, beside its peers", SlaveSpeedBenchmark::rtu),
          new Entry("slave-tcp", "the slave with one TCP client", SlaveSpeedBenchmark::tcp),
          new Entry(
              "slave-16", "the slave with 16 TCP clients", SlaveSpeedBenchmark::sixteenClients),
          new Entry("devices", "500 TCP devices with 30 and 300 points", ManyDevicesBenchmark::run),
          new Entry("scan-chiller", "the chiller on a paced line", SerialScanBenchmark::chiller),
          new Entry("scan-cm4", "a CM4 on a paced line", SerialScanBenchmark::cm4),
          new Entry("scan-ppi", "scattered PPI words on a paced line", SerialScanBenchmark::ppi),
          new Entry(
              "footprint",
              "start, memory and idle CPU of the chiller profile",
              FootprintBenchmark::run));

  private record Entry(String name, String about, Benchmark benchmark) {}

  private BenchmarkRunner() {}

  public static void main(String[] args) throws IOException {
    List<String> names = new ArrayList<>(List.of(args));
    boolean quick = names.remove("--quick");
    if (!ALL.stream().map(Entry::name).toList().containsAll(names)) {
      System.out.println("Usage: itests/bench [--no-build] [--quick] [NAME...]");
      ALL.forEach(entry -> System.out.printf("  %-12s %s%n", entry.name(), entry.about()));
      System.exit(names.contains("--help") ? 0 : 2);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(BenchmarkRunner::endChildren));
    BenchmarkReport report = new BenchmarkReport(ProcessUsage.machine());
    for (Entry entry : ALL) {
      if (names.isEmpty() || names.contains(entry.name())) {
        run(entry, report, quick);
      }
    }
    System.out.print(report);
    System.exit(report.allMet() ? 0 : 1);
  }

  private static void run(Entry entry, BenchmarkReport report, boolean quick) {
    System.err.println("Running " + entry.name() + ": " + entry.about());
    try {
      entry.benchmark().run(report, quick);
    } catch (Exception | AssertionError e) {
      System.err.println(entry.name() + " failed: " + e);
      report.check(entry.name(), "failed; the cause is above", "runs without a fault", false);
    }
  }

  private static void endChildren() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
  }
}
