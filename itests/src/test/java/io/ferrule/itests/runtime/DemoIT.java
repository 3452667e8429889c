package io.ferrule.itests.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.GatewayLogs;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.bacnetserver.JsClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  private final int port = FreePort.next();
  @TempDir Path temporary;

  /** In a process group of its own, which hears Ctrl-C as one in a terminal does. */
  private Program demo() {
    String script = Gateway.ROOT.resolve("runtime/demo").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            "setsid", "env", "--default-signal=INT", script, "--no-build", "--port", "" + port);
    builder.environment().put("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + temporary);
    return new Program(builder.directory(temporary.toFile()));
  }

  @Test
  void everyLineToPasteWorksAndCtrlCLeavesNothingBehind(@TempDir Path scratch) {
    try (Program demo = demo()) {
      demo.awaitLine("leaving water", 2);
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(() -> assertThat(demo.output()).containsPattern("(?m)^( +[0-9.]+)+$"));
      List<String> pastes =
          demo.output().lines().filter(l -> l.matches(" {2}(mbpoll|\\S*/ferrule|').*")).toList();
      assertThat(pastes).hasSizeGreaterThanOrEqualTo(5);
      pastes.forEach(line -> Program.run("sh", "-c", line).succeeded());

      Mbpoll chiller = Mbpoll.tcp(port);
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () -> {
                assertThat(chiller.floats(960, 1)).containsExactly(9.5f);
                assertThat(chiller.floats(900, 1).get(0)).isBetween(8.3f, 9.7f);
              });

      String bacnet = demo.awaitLine("BACnet/IP", 1).replaceFirst(".*127.0.0.1:(\\d+).*", "$1");
      assertThat(new JsClient(Integer.parseInt(bacnet), scratch.resolve("capture")).run("survey 1"))
          .anyMatch(line -> line.endsWith("|chiller|CH-1 Chilled Water Setpoint 9.5 0"));

      List<ProcessHandle> children =
          ProcessHandle.of(demo.pid()).orElseThrow().descendants().toList();
      Program.run("bash", "-c", "kill -INT -- -" + demo.pid()).succeeded();
      assertThat(GatewayLogs.significant(demo.awaitExit().output()))
          .doesNotContain("ERROR", "Exception", "demo:");
      assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
      assertThat(temporary).isEmptyDirectory();
    }
  }

  @Test
  void aPortThatIsTakenIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
        Program demo = demo()) {
      assertThat(demo.awaitExit().exited(1).output())
          .contains("127.0.0.1:" + taken.getLocalPort(), "--port");
    }
  }
}
