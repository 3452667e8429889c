package io.ferrule.itests.master;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Discovers a pymodbus slave with the command, polls it with that table, and serves it to mbpoll.
 */
class SunSpecIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final String DEVICE = "io.ferrule.modbus.master-pv";

  private final int fieldPort = FreePort.next();
  private final int scadaPort = FreePort.next();

  @Test
  void aDiscoveredTableRunsWithoutEditing() {
    String script = Gateway.ROOT.resolve("itests/src/test/python/sunspec_slave.py").toString();
    try (Program slave =
        new Program(new ProcessBuilder("/usr/bin/python3", script, "" + fieldPort))) {
      slave.awaitLine("ready", 1);
      GATEWAY
          .configure("io.ferrule.port-field", "device = tcp://127.0.0.1:" + fieldPort)
          .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + scadaPort)
          .configure(DEVICE, "port = field", "timeout = 5s")
          .table(
              "served.csv",
              "point,address,type,value",
              ",holding:0,string(4),SunS",
              "pv/inverter.W,holding:2,float32,")
          .start();
      assertThat(GATEWAY.command("discover", "nobody").exited(1).output())
          .contains("the devices are: pv");
      await().atMost(Program.PATIENCE).until(this::discover);
      GATEWAY
          .configure(DEVICE, "port = field", "timeout = 5s", "table = pv.csv")
          .configure("io.ferrule.modbus.slave-scada", "port = scada", "table = served.csv");
      Mbpoll master = Mbpoll.tcp(scadaPort);
      await().atMost(Program.PATIENCE).until(() -> master.tryRead("4", 0, 4).exit() == 0);
      assertThat(master.holding(0, 2)).containsExactly(0x5375, 0x6E53);
      assertThat(master.floats(2, 1)).containsExactly(1234.5f);
      await().atMost(Program.PATIENCE).untilAsserted(SunSpecIT::assertPoints);
    }
  }

  private boolean discover() throws IOException, InterruptedException {
    Process command =
        GATEWAY
            .commandLine("discover", "pv")
            .redirectErrorStream(false)
            .redirectError(Redirect.INHERIT)
            .redirectOutput(GATEWAY.home().resolve("etc/tables/pv.csv").toFile())
            .start();
    try {
      return command.waitFor(Program.PATIENCE.toSeconds(), SECONDS) && command.exitValue() == 0;
    } finally {
      command.destroy();
    }
  }

  private static void assertPoints() {
    assertThat(GATEWAY.command("points", "pv/").output())
        .containsPattern("common.Mn +\"?Sölar\"? +good")
        .containsPattern("inverter.WH +6.?5536\\S* +Wh +good")
        .containsPattern("inverter.St .*Tracking")
        .containsPattern("inverter.A .*fault .*no reading")
        .containsPattern("inverter.DCA .*fault .*its exponent inverter.DCA_SF")
        .containsPattern("inverter.TmpCab .*°C +fault")
        .containsPattern("mppt.2.DCA +8.15 +A +good")
        .containsPattern("meter.W +-1500.5 +W +good");
  }
}
