package io.ferrule.itests.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.testkit.NullModem;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** mbpoll reaches a pymodbus slave through two bridges, while the driver polls the same line. */
class ModbusBridgeIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  @RegisterExtension static final Gateway OTHER_LINES = new Gateway();

  @Test
  void anAsciiLineAndATcpLineCarryReadsWritesAndExceptions() {
    String script = Gateway.ROOT.resolve("itests/src/test/python/modbus_slave.py").toString();
    int device = FreePort.next();
    Map<String, Integer> bridges = Map.of("ascii", FreePort.next(), "tcp", FreePort.next());
    try (NullModem cable = new NullModem();
        Program ascii =
            new Program(
                new ProcessBuilder("/usr/bin/python3", script, "ascii", cable.b().toString()));
        Program tcp =
            new Program(new ProcessBuilder("/usr/bin/python3", script, "tcp", "" + device))) {
      ascii.awaitLine("ready", 1);
      tcp.awaitLine("ready", 1);
      bridges.forEach(
          (framing, port) ->
              OTHER_LINES
                  .configure("io.ferrule.port-to-" + framing, "device = listen://127.0.0.1:" + port)
                  .configure(
                      "io.ferrule.modbus.bridge-" + framing,
                      "port = to-" + framing,
                      "line = " + framing,
                      "framing = " + framing,
                      "timeout = 5s",
                      "read.only = false"));
      OTHER_LINES
          .configure("io.ferrule.port-ascii", "device = " + cable.a())
          .configure("io.ferrule.port-tcp", "device = tcp://127.0.0.1:" + device)
          .start();
      for (int port : bridges.values()) {
        awaitPolled(port, 1000);
        Mbpoll tool = Mbpoll.tcp(port).unit(7);
        tool.writeHolding(5, 42);
        assertThat(tool.holding(4, 3)).containsExactly(1004, 42, 1006);
        assertThat(tool.tryRead("4", 500, 1).output()).contains("Illegal data address");
      }
    }
    OTHER_LINES.stop();
  }

  @Test
  void mastersAndPollsShareALine() {
    int reading = FreePort.next();
    int writing = FreePort.next();
    int served = FreePort.next();
    String script = Gateway.ROOT.resolve("itests/src/test/python/modbus_slave.py").toString();
    try (NullModem cable = new NullModem();
        Program slave =
            new Program(
                new ProcessBuilder("/usr/bin/python3", script, "rtu", cable.b().toString()))) {
      slave.awaitLine("ready", 1);
      GATEWAY
          .configure("io.ferrule.port-field", "device = " + cable.a())
          .configure("io.ferrule.port-reading", "device = listen://127.0.0.1:" + reading)
          .configure("io.ferrule.port-writing", "device = listen://127.0.0.1:" + writing)
          .configure("io.ferrule.port-served", "device = listen://127.0.0.1:" + served)
          .table("meter.csv", "name,address,type", "limit,holding:5,uint16")
          .configure(
              "io.ferrule.modbus.master-meter",
              "port = field",
              "table = meter.csv",
              "interval = 50ms",
              "timeout = 5s")
          .table("served.csv", "point,address,type", "meter/limit,holding:0,uint16")
          .configure("io.ferrule.modbus.slave-scada", "port = served", "table = served.csv")
          .configure(
              "io.ferrule.modbus.bridge-tools", "port = reading", "line = field", "timeout = 3s")
          .configure(
              "io.ferrule.modbus.bridge-service",
              "port = writing",
              "line = field",
              "timeout = 5s",
              "units = 1",
              "read.only = false")
          .start();
      awaitPolled(served, 1005);

      List<CompletableFuture<Void>> masters =
          IntStream.of(10, 20, 30)
              .mapToObj(
                  address ->
                      CompletableFuture.runAsync(
                          () -> readRepeatedly(reading, address), task -> new Thread(task).start()))
              .toList();
      masters.forEach(CompletableFuture::join);

      Mbpoll tool = Mbpoll.tcp(reading);
      assertThat(tool.tryRead("4", 500, 1).output()).contains("Illegal data address");
      assertThat(tool.tryWrite("4", 5, "41").output()).contains("Illegal function");
      assertThat(tool.holding(5, 1)).containsExactly(1005);
      assertThat(Mbpoll.tcp(writing).unit(7).tryRead("4", 5, 1).output())
          .contains("Gateway path unavailable");

      Mbpoll.tcp(writing).writeHolding(5, 42);
      assertThat(GATEWAY.awaitLog("service: write from 127.0.0.1:"))
          .contains("[06 00 05 00 2A]: the device answered");
      awaitPolled(served, 42);

      assertThat(tool.unit(9).tryRead("4", 5, 1).output())
          .contains("Target device failed to respond");
      assertThat(GATEWAY.command("status").output())
          .contains("unit 9: no reply on", "read.only = false");
      assertThat(GATEWAY.command("trace", "reading").output()).contains("unit 9: ", "exception 0B");
    }
    GATEWAY.stop();
    assertThatCheckRefusesAWrongLine();
  }

  private static void assertThatCheckRefusesAWrongLine() {
    GATEWAY
        .configure("io.ferrule.modbus.bridge-tools", "port = reading", "line = feild")
        .configure("io.ferrule.modbus.bridge-service", "port = writing", "line = served");
    assertThat(GATEWAY.command("check").output())
        .contains(
            "line: no port is called \"feild\"; did you mean \"field\"?",
            "line: \"served\" is used for Modbus slave by");
  }

  private static void readRepeatedly(int port, int address) {
    for (int i = 0; i < 5; i++) {
      assertThat(Mbpoll.tcp(port).holding(address, 1)).containsExactly(1000 + address);
      assertThat(Mbpoll.tcp(port).unit(7).input(address, 1)).containsExactly(2000 + address);
    }
  }

  private static void awaitPolled(int port, int value) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> assertThat(Mbpoll.tcp(port).holding(0, 1)).containsExactly(value));
  }
}
