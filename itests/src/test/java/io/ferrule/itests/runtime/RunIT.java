package io.ferrule.itests.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.GatewayLogs;
import io.ferrule.itests.OperatorBundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Starts and stops a gateway in a home whose path is too long for a socket and has odd characters.
 */
class RunIT {
  @RegisterExtension
  static final Gateway GATEWAY = new Gateway("Kühlhaus (2) {old} #1/" + "deep/".repeat(20));

  @BeforeAll
  static void start() {
    OperatorBundle.addTo(GATEWAY);
    GATEWAY.write("bundles/junk.jar", "not a jar");
    GATEWAY.configure("io.ferrule.port-first", listen()).start();
  }

  private static String listen() {
    return "device = listen://127.0.0.1:" + FreePort.next();
  }

  @Test
  void theScriptBecomesTheJvm() throws IOException {
    assertThat(Files.readSymbolicLink(Path.of("/proc/" + GATEWAY.pid() + "/exe")))
        .hasFileName("java");
  }

  @Test
  void aBadJarInTheHomeCostsOnlyItself() {
    assertThat(GATEWAY.log()).contains("junk.jar is left out: it is not a jar");
    assertThat(GATEWAY.command("status").succeeded().output()).contains("first");
  }

  @Test
  void aHomeHasOneGatewayAtATime() {
    assertThat(GATEWAY.command("run").exited(1).output()).contains("already running");
    GATEWAY.command("status").succeeded();
  }

  @Test
  void anotherHomeRunsBesideItComesBackFromAKillAndStopsCleanly() {
    try (Gateway other = new Gateway("100%")) {
      other.configure("io.ferrule.port-second", listen()).start().kill();
      assertThat(other.command("status").exited(1).output()).contains("no gateway is running");

      assertThat(other.start().command("status").succeeded().output())
          .contains("second")
          .doesNotContain("first");
      assertThat(other.stop()).isZero();
      assertThat(GatewayLogs.significant(other.log()))
          .contains("No log files are kept", "Ferrule is stopping")
          .doesNotContain("ERROR", "Exception");
      assertThat(other.home().resolve("data/cache")).doesNotExist();
    }
  }

  @Test
  void aCommandOfABundleGetsItsArgumentsAndSetsTheExitStatus() {
    assertThat(GATEWAY.command("insider", "two words", "--flag").exited(7).output())
        .isEqualTo("unknown: two words|--flag\n");
    assertThat(GATEWAY.command("nonsense").exited(1).output()).contains("no command `nonsense`");
  }

  @Test
  void textInAMessageCannotStartALineOfTheLog() {
    GATEWAY.command("insider", "log", "1", "pump\nERROR \033[2J ${x} %n °C").succeeded();

    assertThat(GATEWAY.awaitLog("pump")).endsWith("INFO  pump?ERROR ?[2J ${x} %n °C");
  }

  @Test
  void theLogIsCappedAtFiveFilesOfAMegabyte() throws IOException {
    GATEWAY.command("insider", "log", "700", "x".repeat(10_000)).succeeded();

    List<Path> logs;
    try (Stream<Path> all = Files.list(GATEWAY.home().resolve("data/log"))) {
      logs = all.toList();
    }
    assertThat(logs).hasSize(5);
    for (Path log : logs) {
      assertThat(Files.size(log)).as("%s", log).isLessThan((1 << 20) + 11_000);
    }
  }
}
