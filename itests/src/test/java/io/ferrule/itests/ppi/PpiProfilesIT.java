package io.ferrule.itests.ppi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Both PPI profiles in a row: mbpoll, {@code ppi}, {@code ppi-master}, and a pymodbus slave. */
class PpiProfilesIT {
  @RegisterExtension final Gateway toPpi = new Gateway();
  @RegisterExtension final Gateway toModbus = new Gateway();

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

  private static Gateway allowWrites(Gateway gateway, String table, String rowEnd) {
    return gateway.table(table, gateway.read("etc/tables/" + table).replace(rowEnd, rowEnd + "w"));
  }
}
