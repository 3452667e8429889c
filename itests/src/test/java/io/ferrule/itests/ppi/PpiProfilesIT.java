package io.ferrule.itests.ppi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.RawModbus;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The PPI profiles as they are shipped. */
class PpiProfilesIT {
  @AutoClose @RegisterExtension final Gateway toPpi = new Gateway();
  @AutoClose @RegisterExtension final Gateway toModbus = new Gateway();

  /** Both in a row: mbpoll, {@code ppi}, {@code ppi-master}, and a pymodbus slave. */
  @Test
  void eachAddressReachesItsOwnDevice() {
    int front = FreePort.next();
    String line = "127.0.0.1:" + FreePort.next();
    String back = Integer.toString(FreePort.next());
    String script = Gateway.ROOT.resolve("itests/src/test/python/modbus_slave.py").toString();
    try (Program slave = new Program(new ProcessBuilder("/usr/bin/python3", script, "tcp", back))) {
      slave.awaitLine("ready", 1);
      toModbus.init(
          "ppi-master", "listen://" + line, "tcp://127.0.0.1:" + back, "--addresses", "1,7");
      toPpi.init("ppi", "tcp://" + line, "listen://127.0.0.1:" + front, "--addresses", "1,7");
      allowWrites(toModbus, "device.csv", "1024,r").start();
      allowWrites(toPpi, "plc.csv", "VW(2n),r").start();
      Mbpoll one = Mbpoll.tcp(front).timeout(Duration.ofSeconds(8));
      Mbpoll seven = one.unit(7);
      await().atMost(Program.PATIENCE).until(() -> one.tryRead("4", 0, 1).exit() == 0);

      seven.writeHolding(40005, 77);

      assertThat(seven.holding(40004, 3)).containsExactly(1004, 77, 1006);
      assertThat(one.holding(40004, 3)).containsExactly(1004, 1005, 1006);
    }
  }

  @Test
  void theShippedProfileServesNoTornCounter() {
    int front = FreePort.next();
    try (ScriptedPlc plc = new ScriptedPlc()) {
      toPpi.init("ppi", plc.path(), "listen://127.0.0.1:" + front).start();
      Mbpoll probe = Mbpoll.tcp(front);
      await().atMost(Program.PATIENCE).until(() -> probe.tryRead("4", 0, 1).exit() == 0);
      try (RawModbus master = RawModbus.tcp(front)) {
        plc.setVd(20, 65535);
        assertThat(master.registers(1, 3, 40000, 11)).endsWith(66, 0);
        plc.setVd(20, 65536);
        assertThat(master.registers(1, 3, 40010, 2)).containsExactly(1, 0);

        // Both halves are in the cache, from different readings.
        plc.setVd(40, 65535);
        assertThat(master.registers(1, 3, 40021, 3)).startsWith(65535);
        plc.setVd(40, 65536);
        assertThat(master.registers(1, 3, 18, 3)).endsWith(1);
        assertThat(master.registers(1, 3, 40020, 2)).containsExactly(1, 0);
      }
    }
  }

  private static Gateway allowWrites(Gateway gateway, String table, String rowEnd) {
    return gateway.table(table, gateway.read("etc/tables/" + table).replace(rowEnd, rowEnd + "w"));
  }
}
