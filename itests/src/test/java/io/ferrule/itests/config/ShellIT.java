package io.ferrule.itests.config;

import static io.ferrule.itests.config.SimulatedPlcSite.soon;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.RawModbus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ShellIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static int modbus;

  @BeforeAll
  static void start() {
    modbus = SimulatedPlcSite.configure(GATEWAY);
    SimulatedPlcSite.start(GATEWAY);
  }

  @Test
  void aWriteReachesThePlcOnceAndShowsInTheTrace() {
    try (Program trace = new Program(GATEWAY.commandLine("trace", "--follow", "field"));
        RawModbus master = RawModbus.tcp(modbus)) {
      trace.awaitLine("received", 1);
      assertThat(GATEWAY.command("write", "plc/set", "-5").succeeded().output())
          .isEqualTo("plc/set: -5, confirmed\n");
      soon(() -> assertThat(master.exchange(1, "03 0000 0001")).isEqualTo("03 02 FF FB"));
      assertThat(trace.awaitLine("write VB1000", 1)).contains("sent", "FF FB");
      assertThat(GATEWAY.logLines("took write VB1000")).hasSize(1);
    }
  }

  @Test
  void gogoPassesOnWhatWasTypedAndAScriptEndsAtItsFirstFailure(@TempDir Path folder)
      throws IOException {
    Path script =
        Files.write(
            folder.resolve("script"),
            List.of(
                "ferrule:status",
                "write plc/label 1.10",
                "write plc/w[0] 010",
                "read plc/label plc/w[0]",
                "write plc/w[0] 40000",
                "write plc/w[0] 1"));
    try (Program shell = new Program(GATEWAY.commandLine("shell").redirectInput(script.toFile()))) {
      assertThat(shell.awaitExit().exited(1).output())
          .containsPattern("device +plc +ppi +ok")
          .containsPattern("plc/label +1\\.10 +good")
          .containsPattern("plc/w\\[0] +10 +good")
          .contains("plc/w[0]: not written");
    }
    assertThat(GATEWAY.logLines("took write VB1002")).hasSize(1);
  }

  @Test
  void aPortsSettingsAreCheckedSavedAndRestored() {
    String file = "etc/io.ferrule.port-scada.cfg";
    String before = GATEWAY.read(file);
    assertThat(GATEWAY.command("port", "scada", "clients.max=many").exited(1).output())
        .contains("clients.max: expected");
    assertThat(GATEWAY.read(file)).isEqualTo(before);
    assertThat(GATEWAY.command("shell", "port scada clients.max=7; port").succeeded().output())
        .containsPattern("scada +ok +scada +clients.max=7 device=");
    assertThat(GATEWAY.read(file)).isEqualTo(before + "clients.max = 7\n");
    assertThat(GATEWAY.command("history").succeeded().output())
        .containsPattern("2 .* shell " + System.getProperty("user.name") + " +changed port-scada");
    GATEWAY.command("restore", "1").succeeded();
    assertThat(GATEWAY.read(file)).isEqualTo(before);
  }
}
