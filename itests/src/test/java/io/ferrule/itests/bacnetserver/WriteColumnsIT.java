package io.ferrule.itests.bacnetserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What a device's columns and keys mean for the clients of servers with default settings. */
class WriteColumnsIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final int DEVICE = FreePort.next();
  private static final int SCADA = FreePort.next();

  private static Program slave;
  private static JsClient client;

  @BeforeAll
  static void start(@TempDir Path folder) {
    String script = Gateway.ROOT.resolve("itests/src/test/python/logging_slave.py").toString();
    slave = new Program(new ProcessBuilder("/usr/bin/python3", script, "" + DEVICE));
    await().atMost(Program.PATIENCE).until(() -> Mbpoll.tcp(DEVICE).tryRead("4", 0, 1).exit() == 0);
    client = new JsClient(FreePort.next(), folder.resolve("capture"));
    GATEWAY
        .configure("io.ferrule.port-lan", "device = tcp://127.0.0.1:" + DEVICE)
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + SCADA)
        .table(
            "ahu.csv",
            "name,address,type,access,write,verify",
            "ramp1,holding:1,uint16,rw,3s latest,",
            "ramp2,holding:2,uint16,rw,3s latest,",
            "ramp3,holding:3,uint16,rw,3s latest,",
            "loose,holding:4,uint16,rw,,tolerate")
        .table("meter.csv", "name,address,type", "volts,holding:9,uint16")
        .table(
            "scada.csv",
            "point,address,type,access",
            "ahu/ramp1,holding:1,uint16,rw",
            "ahu/ramp2,holding:2,uint16,rw",
            "ahu/loose,holding:4,uint16,r")
        .configure("io.ferrule.modbus.slave-scada", "port = scada", "table = scada.csv")
        .configure(
            "io.ferrule.bacnet.server-bms",
            "instance = 100",
            "bind = 127.0.0.1:" + client.serverPort());
    configure("ahu", true);
    configure("meter", true);
    GATEWAY.start().awaitLog("ahu: online");
    GATEWAY.awaitLog("meter: online");
    GATEWAY.awaitLog("port scada: listen://");
  }

  @AfterAll
  static void stop() {
    slave.close();
  }

  @Test
  void aRampEndsAtItsLastValueThoughItsMasterHangsUpAfterEachTimeout() {
    Mbpoll master = Mbpoll.tcp(SCADA).timeout(Duration.ofMillis(500));
    List.of("11", "12", "13").forEach(value -> master.tryWrite("4", 1, value));
    slave.awaitLine("wrote register 1 = 13", 1);
  }

  @Test
  void aRampEndsAtItsLastValueThoughItsMasterDoesNotWaitForAnswers() throws IOException {
    try (Socket master = new Socket("127.0.0.1", SCADA)) {
      for (int value = 21; value <= 25; value++) {
        master
            .getOutputStream()
            .write(Hex.bytes("%1$04X 0000 0006 01 06 0002 %1$04X".formatted(value)));
      }
      slave.awaitLine("wrote register 2 = 25", 1);
    }
    assertThat(slave.lines("wrote register 2")).hasSizeLessThan(4);
  }

  @Test
  void aRampOfCommandsEndsAtItsLastValue() {
    assertThat(client.run("command 100 " + object("ahu|ramp3") + " 31@8 32@8"))
        .containsExactly("done", "done");
    slave.awaitLine("wrote register 3 = 32", 1);
  }

  @Test
  void aToleratedReadBackLeavesTheOutputReliable() {
    String output = object("ahu|loose");
    assertThat(client.run("command 100 " + output + " 40@8")).containsExactly("done");
    Mbpoll.tcp(DEVICE).writeHolding(4, 41);
    await().atMost(Program.PATIENCE).until(() -> Mbpoll.tcp(SCADA).holding(4, 1).contains(41));
    assertThat(client.run("read 100 " + output + " PRESENT_VALUE RELIABILITY"))
        .containsExactly("40 0");
  }

  @Test
  void aDisabledDevicesObjectsKeepTheirInstancesAlsoAcrossARestart() {
    String read = "read 100 " + object("meter|volts") + " OBJECT_NAME PRESENT_VALUE RELIABILITY";
    configure("meter", false);
    awaitAnswer(read, "lan|meter|volts 9 12");
    GATEWAY.stop();
    GATEWAY.start();
    awaitAnswer(read, "lan|meter|volts 0 12");
    configure("meter", true);
    awaitAnswer(read, "lan|meter|volts 9 0");
  }

  private static void configure(String device, boolean enabled) {
    GATEWAY.configure(
        "io.ferrule.modbus.master-" + device,
        "port = lan",
        "unit = " + (device.equals("ahu") ? 1 : 2),
        "table = " + device + ".csv",
        "interval = 200ms",
        "timeout = 5s",
        "stale = 2min",
        "enabled = " + enabled);
  }

  /** Such as {@code 1:1000}, once the object has no fault. */
  private static String object(String name) {
    return await()
        .atMost(Program.PATIENCE)
        .until(
            () ->
                client.run("survey 1").stream()
                    .filter(line -> line.contains("|" + name + " ") && line.endsWith(" 0"))
                    .map(line -> line.split(" ", -1)[1])
                    .toList(),
            found -> found.size() == 1)
        .get(0);
  }

  private static void awaitAnswer(String command, String expected) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> assertThat(client.run(command)).containsExactly(expected));
  }
}
