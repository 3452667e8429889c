package io.ferrule.itests.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.JvmFootprint;
import io.ferrule.itests.OperatorBundle;
import io.ferrule.itests.Program;
import io.ferrule.itests.swap.SwappedBundles.SwappedBundle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer.OrderAnnotation;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One gateway has all its bundles replaced while masters read and write through it. */
@TestMethodOrder(OrderAnnotation.class)
class SwapIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  @RegisterExtension static final Gateway FIELD = new Gateway();

  private static SwapSite site;
  private static DeviceCloseWatcher serialPorts;
  private static JvmFootprint atFirst;

  @BeforeAll
  static void start() throws Exception {
    site = new SwapSite(GATEWAY, FIELD);
    SwappedBundles.ALL.forEach(subject -> subject.setUp().accept(site));
    OperatorBundle.addTo(GATEWAY);
    if (SwapSettings.FULL) {
      GATEWAY.console(FreePort.next());
    }
    FIELD.start();
    GATEWAY.start();
    try (MasterLoad load = site.loadForOutage()) {
      load.awaitService();
      serialPorts = new DeviceCloseWatcher(site.serialPorts());
      // The first update of each starts threads, and opens a jar, that then stay.
      drivers().forEach(name -> update(Gateway.bundle(name)));
      load.awaitService();
    }
    site.writes().forEach(UniqueWrites::forget);
    atFirst = JvmFootprint.of(GATEWAY.pid());
  }

  @AfterEach
  void forgetWrites() {
    site.writes().forEach(UniqueWrites::forget);
  }

  @AfterAll
  static void stop() {
    if (serialPorts != null) {
      serialPorts.close();
    }
    site.close();
  }

  static List<String> drivers() {
    return SwappedBundles.ALL.stream().map(SwappedBundle::bundle).toList();
  }

  static List<String> otherJars() throws IOException {
    if (!SwapSettings.FULL) {
      return List.of("ferrule-points", "ferrule-polling", "ferrule-transport", "jSerialComm");
    }
    List<Path> swapped = drivers().stream().map(Gateway::bundle).toList();
    try (Stream<Path> jars = Files.list(Gateway.DISTRIBUTION.resolve("bundles"))) {
      return jars.filter(jar -> !swapped.contains(jar))
          .map(jar -> jar.getFileName().toString().replace(".jar", ""))
          .sorted()
          .toList();
    }
  }

  static IntStream seeds() {
    return IntStream.rangeClosed(1, SwapSettings.SHUFFLES);
  }

  @Order(1)
  @ParameterizedTest
  @MethodSource("drivers")
  void noMasterNoticesTheSwapOfADriverOrServer(String name) throws InterruptedException {
    List<Integer> millis = new ArrayList<>();
    LoadStatistics score;
    PtyLatencyProbe idle = new PtyLatencyProbe();
    try (idle;
        MasterLoad load = site.load()) {
      load.awaitService();
      for (int swap = 0; swap < SwapSettings.SWAPS; swap++) {
        String said = update(Gateway.bundle(name));
        assertThat(said).doesNotContain("restarted");
        millis.add(Integer.valueOf(said.replaceFirst("(?s).* in (\\d+) ms.*", "$1")));
        site.awaitChecks();
        load.awaitService();
      }
      score = load.stopAndCount();
    }
    Collections.sort(millis);
    SwapSettings.report(
        "%s, %d swaps: median %d ms, longest %d ms; %s; slowest answer %d ms, idle line %d ms",
        name,
        millis.size(),
        millis.get(millis.size() / 2),
        Collections.max(millis),
        score,
        score.slowest().toMillis(),
        idle.longestDelay().toMillis());
    score.notes().stream().limit(10).forEach(note -> SwapSettings.report("  %s", note));

    assertThat(serialPorts.sawClose()).as("a serial port was closed").isFalse();
    auditWrites(true);
    assertThat(score.failed() + score.wrong() + score.dropped()).as("%s", score.notes()).isZero();
  }

  @Order(2)
  @Test
  void threadsAndDescriptorsAreLevelAndOldClassLoadersAreCollected() {
    JvmFootprint now =
        await()
            .atMost(Program.PATIENCE)
            .alias("no more than " + atFirst)
            .until(() -> JvmFootprint.of(GATEWAY.pid()), footprint -> footprint.isWithin(atFirst));
    SwapSettings.report("before: %s; after: %s", atFirst, now);
  }

  @Order(3)
  @ParameterizedTest
  @MethodSource("otherJars")
  void serviceComesBackUnaidedAfterTheUpdateOfAnyOtherBundle(String jar) throws Exception {
    LoadStatistics score =
        through(() -> update(Gateway.DISTRIBUTION.resolve("bundles/" + jar + ".jar")));
    boolean closed = serialPorts.sawClose();
    SwapSettings.report(
        "%s: longest gap %d ms; %s; serial ports %s",
        jar, score.longestGap().toMillis(), score, closed ? "reopened" : "stayed open");

    assertThat(score.longestGap()).as("%s", score.notes()).isLessThan(SwapSettings.RECOVERY);
    if (jar.equals("ferrule-transport") || jar.equals("ferrule-points")) {
      assertThat(closed).as("serial ports closed").isEqualTo(jar.equals("ferrule-transport"));
    }
  }

  @Order(4)
  @ParameterizedTest
  @MethodSource("seeds")
  void bundlesStopAndStartInAnyOrder(int seed) throws Exception {
    LoadStatistics score =
        through(() -> GATEWAY.command("insider", "shuffle", "" + seed).succeeded());
    SwapSettings.report(
        "order %d: longest gap %d ms; %s", seed, score.longestGap().toMillis(), score);
  }

  /** Service may stop, but returns; no value is wrong, and no write happens twice. */
  private static LoadStatistics through(Runnable upheaval) throws Exception {
    site.useShortTimeouts();
    try (MasterLoad load = site.loadForOutage()) {
      load.awaitService();
      upheaval.run();
      site.awaitChecks();
      load.awaitService();
      LoadStatistics score = load.stopAndCount();
      assertThat(score.wrong()).as("%s", score.notes()).isZero();
      auditWrites(false);
      return score;
    }
  }

  /** The last lines of the field's log may still be on their way. */
  private static void auditWrites(boolean certain) {
    for (UniqueWrites writes : site.writes()) {
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(() -> assertThat(writes.audit(certain)).isEmpty());
    }
  }

  private static String update(Path jar) {
    try {
      return ControlSocketClient.send(GATEWAY.home(), jar).succeeded().output();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
