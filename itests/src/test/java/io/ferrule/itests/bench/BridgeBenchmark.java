package io.ferrule.itests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.testkit.NullModem;
import java.time.Duration;

/**
 * libmodbus clients read through the bridge from a libmodbus slave, on a line paced to 9600 8N1.
 * The slave answers at once, so the wire allows one request for its bytes and one gap of 3.5
 * characters.
 */
final class BridgeBenchmark {
  private static final int BAUD = 9600;
  private static final double CHARACTERS_PER_SECOND = BAUD / 10.0;
  private static final double TARGET = 95;
  private static final int REQUEST_BYTES = 8;
  private static final int REPLY_OVERHEAD = 5;
  private static final double GAP = 3.5;

  private BridgeBenchmark() {}

  static void run(BenchmarkReport report, boolean quick) {
    String port = String.valueOf(FreePort.next());
    try (NullModem cable = new NullModem().paced(BAUD);
        Program slave = Libmodbus.slave(cable.b().toString());
        Gateway gateway = new Gateway()) {
      gateway
          .configure("io.ferrule.port-field", "device = " + cable.a(), "baud = " + BAUD)
          .configure("io.ferrule.port-tools", "device = listen://127.0.0.1:" + port)
          .configure("io.ferrule.modbus.bridge-tools", "port = tools", "line = field")
          .start()
          .awaitLog(" is open", 2);
      Libmodbus.poll(port, 4, 1, Duration.ofSeconds(quick ? 1 : 15));
      for (int clients : new int[] {1, 4}) {
        for (int registers : new int[] {10, 125}) {
          Libmodbus.Run run =
              Libmodbus.poll(port, clients, registers, Duration.ofSeconds(quick ? 1 : 10));
          double limit =
              CHARACTERS_PER_SECOND / (REQUEST_BYTES + REPLY_OVERHEAD + 2 * registers + GAP);
          double percent = 100 * run.perSecond() / limit;
          report.check(
              "Bridge, %d client%s, %d registers"
                  .formatted(clients, clients == 1 ? "" : "s", registers),
              "%.1f%%: %.2f requests a second, limit %.2f"
                  .formatted(percent, run.perSecond(), limit),
              "at least %.0f%%".formatted(TARGET),
              percent >= TARGET);
        }
      }
      assertThat(slave.isAlive()).as(slave.output()).isTrue();
    }
  }
}
