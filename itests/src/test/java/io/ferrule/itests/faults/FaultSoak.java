package io.ferrule.itests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.JvmFootprint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The fault soak: laps of faults, each followed by a period without faults in which everything must
 * work again.
 */
public final class FaultSoak {
  private static final int MORE_THREADS = 3;
  private static final int MORE_DESCRIPTORS = 3;
  private static final int MORE_HEAP_KIB = 1536;

  /** Felix SCR keeps a logger for each component that it has ever loaded. */
  private static final int HEAP_KIB_A_LAP = 10;

  private final FaultSoakSite site;
  private final SiteDisruptions disruptions;
  private JvmFootprint latest = new JvmFootprint(0, 0, 0, 0);

  private FaultSoak(FaultSoakSite site, long seed) {
    this.site = site;
    this.disruptions = new SiteDisruptions(site, seed);
  }

  /** Takes the minutes and the seed. */
  public static void main(String[] args) throws IOException {
    Duration length = Duration.ofMinutes(Long.parseLong(args[0]));
    Path log = Gateway.ROOT.resolve("itests/target/faults.log").normalize();
    try (Gateway gateway = new Gateway()) {
      try {
        run(gateway, Long.parseLong(args[1]), length);
      } finally {
        Files.writeString(log, gateway.log());
        System.out.println("The gateway's log is in " + log);
      }
    }
  }

  /** Runs two laps, and more until the time is up. Throws on any violation or leak. */
  static void run(Gateway gateway, long seed, Duration length) {
    System.out.println("Seed " + seed);
    try (FaultSoakSite site = new FaultSoakSite(gateway, seed, UnaryOperator.identity())) {
      try {
        site.start();
        new FaultSoak(site, seed).laps(length);
      } finally {
        System.out.print(site.statistics);
        site.statistics.violations().forEach(System.out::println);
      }
      assertThat(site.statistics.violations()).isEmpty();
      assertThat(gateway.logLines("\tat ")).as("stack traces in the gateway's log").isEmpty();
    }
  }

  private void laps(Duration length) {
    long start = System.nanoTime();
    // The first lap loads classes and starts threads that then stay.
    lap();
    JvmFootprint first = measure();
    report(1, start);
    for (int lap = 2; lap == 2 || System.nanoTime() - start < length.toNanos(); lap++) {
      lap();
      long heapKib = MORE_HEAP_KIB + (long) lap * HEAP_KIB_A_LAP;
      site.await(
          () -> level(first, measure(), heapKib) ? List.of() : List.of(latest + " to be " + first));
      report(lap, start);
    }
  }

  private void lap() {
    site.injecting = true;
    long start = System.nanoTime();
    disruptions.lap();
    site.awaitEveryFault();
    site.awaitWorkSince(start);
    site.injecting = false;
    site.awaitWorkSince(System.nanoTime());
  }

  private static boolean level(JvmFootprint first, JvmFootprint now, long moreHeapKib) {
    return now.threads() <= first.threads() + MORE_THREADS
        && now.descriptors() <= first.descriptors() + MORE_DESCRIPTORS
        && now.heapKib() <= first.heapKib() + moreHeapKib;
  }

  private JvmFootprint measure() {
    try {
      latest = JvmFootprint.of(site.gateway.pid());
      return latest;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void report(int lap, long start) {
    long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
    int violations = site.statistics.violations().size();
    System.out.printf("Lap %d, %d s, %d offences: %s%n", lap, seconds, violations, latest);
  }
}
