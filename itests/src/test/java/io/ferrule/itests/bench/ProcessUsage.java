package io.ferrule.itests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** What Linux says that a process uses. */
final class ProcessUsage {
  private ProcessUsage() {}

  /** Of all its threads, in the kernel too. */
  static Duration cpu(long pid) {
    return ProcessHandle.of(pid).orElseThrow().info().totalCpuDuration().orElseThrow();
  }

  /** The most that it has had resident since it started. */
  static double peakMebibytes(long pid) throws IOException {
    return Long.parseLong(field("/proc/" + pid + "/status", "VmHWM").replace(" kB", "")) / 1024.0;
  }

  /** The percentage of one core that it uses while this thread sleeps for so long. */
  static double cpuPercent(long pid, Duration time) throws InterruptedException {
    Duration before = cpu(pid);
    long start = System.nanoTime();
    Thread.sleep(time.toMillis());
    return 100.0 * cpu(pid).minus(before).toNanos() / (System.nanoTime() - start);
  }

  static String machine() throws IOException {
    return "%d cores (%s), Linux %s, Java %s; load average at the start %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            field("/proc/cpuinfo", "model name"),
            System.getProperty("os.version"),
            System.getProperty("java.version"),
            Files.readString(Path.of("/proc/loadavg")).replaceFirst("(?s) .*", ""));
  }

  private static String field(String file, String name) throws IOException {
    return Files.readAllLines(Path.of(file)).stream()
        .filter(line -> line.startsWith(name))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse("unknown");
  }
}
