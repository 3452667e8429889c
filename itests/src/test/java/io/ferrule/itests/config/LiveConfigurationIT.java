package io.ferrule.itests.config;

import static io.ferrule.itests.config.SimulatedPlcSite.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.ProgramResult;
import io.ferrule.itests.RawModbus;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LiveConfigurationIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final String READ = "03 0000 0001";
  private static final String SETPOINT = "03 02 04 D2";
  private static int modbus;

  @BeforeAll
  static void start() {
    modbus = SimulatedPlcSite.configure(GATEWAY);
    startAndSet();
  }

  private static void startAndSet() {
    SimulatedPlcSite.start(GATEWAY);
    try (RawModbus master = RawModbus.tcp(modbus)) {
      master.exchange(1, "06 0000 04D2");
      soon(() -> assertThat(master.exchange(1, READ)).isEqualTo(SETPOINT));
    }
  }

  private static ProgramResult ask(String... words) throws IOException {
    return ControlSocketClient.command(GATEWAY.home(), words);
  }

  @Test
  void aPointIsAddedWhileTheOthersAreServedWithoutAGap() {
    try (RawModbus master = RawModbus.tcp(modbus)) {
      GATEWAY
          .append("etc/tables/plc.csv", "again,VW1000,uint16,r")
          .append("etc/tables/scada.csv", "plc/again,holding:1,uint16,r");
      await()
          .pollInterval(Duration.ofMillis(1))
          .atMost(Program.PATIENCE)
          .until(
              () -> {
                assertThat(master.exchange(1, READ)).isEqualTo(SETPOINT);
                return master.exchange(1, "03 0001 0001").equals(SETPOINT);
              });
    }
    assertThat(GATEWAY.logLines("port field: released")).isEmpty();
  }

  @Test
  void badChangesAreRefusedAndTheLastGoodOnesRunAlsoAfterARestart() throws IOException {
    String slave = GATEWAY.read("etc/io.ferrule.modbus.slave-scada.cfg");
    String table = GATEWAY.read("etc/tables/plc.csv");
    GATEWAY
        .append("etc/io.ferrule.modbus.slave-scada.cfg", "unit = 999")
        .table("plc.csv", SimulatedPlcSite.PLC_HEADER, "set,VW2000,int16,rw", "x,nowhere,int16,r")
        .configure("io.ferrule.cm4-intruder", "port = scada");
    List<String> causes =
        List.of("io.ferrule.modbus.slave-scada.cfg:3: unit: ", "plc.csv:3: ", "cannot be shared");
    causes.forEach(GATEWAY::awaitLog);
    GATEWAY.stop();
    assertThat(GATEWAY.command("check").exited(1).output()).contains(causes.subList(0, 2));

    startAndSet();
    assertThat(ask("status").succeeded().output())
        .contains(causes)
        .contains("its last good configuration runs instead");

    GATEWAY
        .delete("etc/io.ferrule.cm4-intruder.cfg")
        .write("etc/tables/plc.csv", table.strip())
        .write("etc/io.ferrule.modbus.slave-scada.cfg", slave.strip());
    GATEWAY.awaitLog("io.ferrule.ppi-plc.cfg: applied");
    GATEWAY.awaitLog("io.ferrule.modbus.slave-scada.cfg: applied");
  }

  @Test
  void aFileIsNotAppliedWhileItIsHalfWritten() throws IOException {
    Path file = GATEWAY.home().resolve("etc/io.ferrule.modbus.slave-slow.cfg");
    try (RawModbus master = RawModbus.tcp(modbus)) {
      try (OutputStream copy = Files.newOutputStream(file)) {
        copy.write("port = scada\ntable = scada.csv\nunit = 2".getBytes(UTF_8));
        // A later file that has been applied shows that this one has had its chance.
        GATEWAY.configure(
            "io.ferrule.modbus.slave-later", "port = scada", "table = scada.csv", "unit = 3");
        GATEWAY.awaitLog("io.ferrule.modbus.slave-later.cfg: applied");
        assertThat(GATEWAY.logLines("slave-slow")).isEmpty();
        copy.write("0\n".getBytes(UTF_8));
      }
      soon(() -> assertThat(master.exchange(20, READ)).isEqualTo(SETPOINT));
    }
  }

  @Test
  void configAdminMakesAFileAndDeletingThatRemovesTheDevicesPoints() throws IOException {
    ask(
            "shell",
            "p = ((cm:getConfiguration 'io.ferrule.port~field' '?') properties); $p remove device; $p put name gas; $p put port spare; (cm:createFactoryConfiguration io.ferrule.cm4 '?') update $p")
        .succeeded();
    GATEWAY.awaitLog("io.ferrule.cm4-gas.cfg: applied");
    assertThat(GATEWAY.read("etc/io.ferrule.cm4-gas.cfg")).isEqualTo("port = spare\n");
    soon(() -> ask("points", "gas/").succeeded());

    GATEWAY.delete("etc/io.ferrule.cm4-gas.cfg").awaitLog("io.ferrule.cm4-gas.cfg: removed");
    soon(() -> ask("points", "gas/").exited(1));
  }
}
