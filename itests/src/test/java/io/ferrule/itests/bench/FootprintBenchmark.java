package io.ferrule.itests.bench;

import io.ferrule.itests.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The start, memory and idle processor time of the chiller profile. */
final class FootprintBenchmark {
  private static final String WORK = "Chiller profile: ";

  private FootprintBenchmark() {}

  static void run(BenchmarkReport report, boolean quick) throws IOException, InterruptedException {
    start(report, quick, "fast line", Duration.ZERO, "");
    start(report, quick, "9600 baud", ChillerSite.AT_9600_BAUD, "");
    start(report, quick, "9600 baud, instance set", ChillerSite.AT_9600_BAUD, "instance = 1001");
    try (ChillerSite chiller = new ChillerSite(ChillerSite.AT_9600_BAUD, "");
        Program running = chiller.launch()) {
      chiller.awaitGoodAnswer(running);
      Thread.sleep(quick ? 5_000 : 30_000);
      idle(report, "bytes come singly", running, quick);
      chiller.cable.paced(Duration.ZERO);
      idle(report, "frames come whole", running, quick);
      chiller.awaitGoodAnswer(running);
      // Shows that the console is there.
      new Socket(InetAddress.getLoopbackAddress(), chiller.console).close();
      double mebibytes = ProcessUsage.peakMebibytes(running.pid());
      report.check(
          WORK + "peak resident",
          "%.0f MiB".formatted(mebibytes),
          "at most 128 MiB",
          mebibytes <= 128);
    }
  }

  private static void start(
      BenchmarkReport report, boolean quick, String how, Duration character, String key)
      throws InterruptedException {
    List<ChillerSite.Start> starts = new ArrayList<>();
    for (int i = 0; i < (quick ? 1 : 5); i++) {
      try (ChillerSite chiller = new ChillerSite(character, key)) {
        starts.add(chiller.timeALaunch());
      }
    }
    starts.sort(Comparator.comparingDouble(ChillerSite.Start::answer));
    ChillerSite.Start median = starts.get(starts.size() / 2);
    report.check(
        WORK + "first good answer, " + how,
        "%.2f s (%.2f to %.2f); ports open at %.2f s"
            .formatted(
                median.answer(),
                starts.get(0).answer(),
                starts.get(starts.size() - 1).answer(),
                median.open()),
        "within 3 s",
        median.answer() <= 3);
  }

  /** No master asks, and the plant is still polled. */
  private static void idle(BenchmarkReport report, String how, Program gateway, boolean quick)
      throws InterruptedException {
    double cpu = ProcessUsage.cpuPercent(gateway.pid(), Duration.ofSeconds(quick ? 5 : 30));
    report.check(WORK + "idle CPU, " + how, "%.2f%%".formatted(cpu), "under 1%", cpu < 1);
  }
}
