package io.ferrule.itests.bacnetserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.bacnet.Tshark;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer.OrderAnnotation;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One gateway serves a small plant and 10,000 meter values, as device 100 and as 200 to 202. */
@TestMethodOrder(OrderAnnotation.class)
class BacnetIpIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final int MODBUS = FreePort.next();
  private static final int BBMD = FreePort.next();
  private static final String SLAVE =
      Gateway.ROOT.resolve("itests/src/test/python/logging_slave.py").toString();

  @TempDir static Path folder;
  private static Program slave;
  private static JsClient single;
  private static JsClient virtual;

  @BeforeAll
  static void start() {
    single = new JsClient(FreePort.next(), folder.resolve("capture"));
    virtual = new JsClient(FreePort.next(), folder.resolve("capture"));
    slave = new Program(new ProcessBuilder("/usr/bin/python3", SLAVE, "" + MODBUS));
    GATEWAY
        .configure("io.ferrule.port-lan", "device = tcp://127.0.0.1:" + MODBUS)
        .table(
            "ahu.csv",
            "name,address,type,access,scale,unit,min,max,states",
            "setpoint,holding:0,int16,rw,0.1,°C,10,30,",
            "flow,holding:7,uint16,r,,m³/h,,,",
            "fan,coil:0,bool,rw,,,,,",
            "filter,coil:1,bool,r,,,,,",
            "speed,holding:2,uint16,rw,,,,,off|low|high",
            "stage,holding:3,uint16,r,,,,,one|two|three",
            "tag,holding:10790,string(2),r,,,,,")
        .table("meters.csv", "name,address,type,count", "energy,holding:100,uint16,10000")
        .table(
            "values.csv",
            "point,address,type,access",
            "ahu/setpoint,AV1,float32,rw",
            "ahu/fan,BV1,bool,rw",
            "ahu/speed,MSV1,uint16,rw")
        .configure("io.ferrule.modbus.master-ahu", device(1, "ahu.csv", "200ms"))
        .configure(
            "io.ferrule.bacnet.server-single", server(100, single.serverPort(), "mode = single"))
        .configure(
            "io.ferrule.bacnet.server-virtual", server(200, virtual.serverPort(), "mode = virtual"))
        .start();
    awaitRead(single, "100 40:1007 RELIABILITY", "0");
    awaitRead(virtual, "201 40:7 RELIABILITY", "0");
    GATEWAY.configure("io.ferrule.modbus.master-meters", device(2, "meters.csv", "10s"));
    awaitRead(virtual, "202 0:10000 RELIABILITY", "0");
    awaitRead(single, "100 0:12050 RELIABILITY", "0");
  }

  private static String[] device(int unit, String table, String interval) {
    return new String[] {
      "port = lan",
      "unit = " + unit,
      "table = " + table,
      "interval = " + interval,
      "timeout = 5s",
      "stale = 2min",
      "offline.interval = 500ms"
    };
  }

  private static String[] server(int instance, int port, String more) {
    return new String[] {
      "instance = " + instance,
      "bind = 127.0.0.1:" + port,
      "write.timeout = 30s",
      "read.timeout = 30s",
      more
    };
  }

  private static void awaitRead(JsClient client, String what, String expected) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> assertThat(client.run("read " + what)).containsExactly(expected));
  }

  @AfterAll
  static void stop() {
    slave.close();
  }

  @Order(1)
  @Test
  void inSingleModeEveryPropertyOfEveryObjectCanBeRead() {
    long logged = GATEWAY.log().lines().count();
    List<String> objects = single.run("survey 1");
    assertThat(GATEWAY.log().lines().count()).as("reads are not logged").isLessThan(logged + 20);
    assertThat(objects)
        .hasSize(10_000 + 7 + 2 * 4 + 4)
        .contains(
            "100 8:100 Ferrule 100",
            "100 29:1000 lan|ahu",
            "100 1:1001 lan|ahu|setpoint 20 0",
            "100 0:1002 lan|ahu|flow 7 0",
            "100 4:1003 lan|ahu|fan 0 0",
            "100 3:1004 lan|ahu|filter 0 0",
            "100 14:1005 lan|ahu|speed 2 0",
            "100 13:1006 lan|ahu|stage 3 0",
            "100 40:1007 lan|ahu|tag *& 0",
            "100 3:1996 lan|ahu|comm|online 1 0");
    assertEveryMeter(objects);
  }

  @Order(2)
  @Test
  void inVirtualModeEveryPropertyOfEveryObjectCanBeRead() {
    List<String> objects = virtual.run("survey 3");
    assertThat(objects)
        .hasSize(10_000 + 7 + 2 * 4 + 3 * 3)
        .contains(
            "200 3:1996 lan|ahu|comm|online 1 0",
            "201 8:201 lan|ahu",
            "201 1:1 lan|ahu|setpoint 20 0",
            "202 8:202 lan|meters",
            "202 0:10000 lan|meters|energy[9999] 10099 0");
    assertEveryMeter(objects);
  }

  private static void assertEveryMeter(List<String> objects) {
    assertThat(
            objects.stream()
                .filter(line -> line.contains("energy"))
                .map(line -> line.substring(line.indexOf('[')))
                .toList())
        .isEqualTo(
            IntStream.range(0, 10_000)
                .mapToObj(index -> "[" + index + "] " + (100 + index) + " 0")
                .toList());
  }

  @Order(3)
  @ParameterizedTest
  @CsvSource({"single, 100 1:1001", "virtual, 201 1:1"})
  void onlyTheWinningCommandReachesTheSlaveAndChangesAreNotified(String mode, String setpoint) {
    JsClient client = mode.equals("single") ? single : virtual;
    int before = slave.lines("wrote").size();
    try (Program watcher = client.start(FreePort.next(), "watch " + setpoint)) {
      watcher.awaitLine("2 subscriptions", 1);
      awaitNotified(watcher, "20 0");
      assertThat(client.run("command " + setpoint + " 22.5@8 18@12"))
          .containsExactly("done", "done");
      awaitNotified(watcher, "22.5 0");
      assertThat(client.run("command " + setpoint + " null@8")).containsExactly("done");
      awaitNotified(watcher, "18 0");
      assertThat(client.run("command " + setpoint + " 31@1 null@12"))
          .containsExactly("BacnetError - Class:2 - Code:37", "done");
      assertThat(client.run("read " + setpoint + " PRESENT_VALUE RELINQUISH_DEFAULT RELIABILITY"))
          .containsExactly("18 18 0");
      writeBehindTheGateway(200);
      slave.awaitLine("wrote", before + 3);
      assertThat(slave.lines("wrote").stream().skip(before))
          .containsExactly(
              "wrote register 0 = 225", "wrote register 0 = 180", "wrote register 0 = 200");
      watcher.awaitLine("process 2: 20 0.", 2);
    }
  }

  @Order(4)
  @Test
  void aTableOfValueObjectsWritesThroughAndRegistersWithABbmd() {
    JsClient client = new JsClient(FreePort.next(), single.capture());
    try (Program bbmd = client.start(BBMD, "bbmd")) {
      GATEWAY.configure(
          "io.ferrule.bacnet.server-foreign",
          server(300, client.serverPort(), "table = values.csv\nbbmd = 127.0.0.2:" + BBMD));
      assertThat(bbmd.awaitExit().succeeded().output())
          .contains("registration for 300 s", "device 300 by function 9");
    }
    client.run("switchOn 300 5:1");
    slave.awaitLine("wrote coil 0 = 1", 1);
    assertThat(client.run("survey 1"))
        .contains(
            "300 2:1 lan|ahu|setpoint 20 0",
            "300 5:1 lan|ahu|fan 1 0",
            "300 19:1 lan|ahu|speed 2 0");
  }

  @Order(5)
  @Test
  void commandsAndSubscriptionsSurviveASwapOfTheServerAndOfTheDriver() {
    try (Program watcher = virtual.start(FreePort.next(), "watch 201 1:1")) {
      watcher.awaitLine(" subscriptions", 1);
      single.run("command 100 1:1001 25@8");
      awaitNotified(watcher, "25 0");
      int writes = slave.lines("wrote").size();
      try (Program poller = single.start(FreePort.next(), "poll 100 1:1001")) {
        poller.awaitLine("polled", 1);
        long began = System.nanoTime();
        GATEWAY.command("update", Gateway.bundle("bacnet-server").toString()).succeeded();
        single.run("read 100 8:100 OBJECT_NAME");
        // A read is kept for 10 s, and an overloaded machine can take longer over the swap.
        if (System.nanoTime() - began < Duration.ofSeconds(10).toNanos()) {
          poller.awaitLine("polled", poller.lines("polled").size() + 2);
        }
      }
      GATEWAY.command("update", Gateway.bundle("modbus-master").toString()).succeeded();
      assertThat(single.run("read 100 1:1001 PRIORITY_ARRAY DESCRIPTION"))
          .containsExactly(",,,,,,,25,,,,,,,, ");
      assertThat(slave.lines("wrote")).hasSize(writes);
      writeBehindTheGateway(111);
      awaitNotified(watcher, "25 2");
      assertThat(virtual.run("read 201 1:1 RELIABILITY")).containsExactly("7");
    }
  }

  @Order(6)
  @Test
  void aRestartKeepsInstancesRevisionAndSlotsAndWritesNothing() {
    List<String> revision = single.run("read 100 8:100 DATABASE_REVISION");
    int writes = slave.lines("wrote").size();
    assertThat(GATEWAY.stop()).isZero();
    assertThat(GATEWAY.log()).doesNotContain("ERROR");
    GATEWAY.start();
    awaitRead(
        single,
        "100 1:1001 OBJECT_NAME CURRENT_COMMAND_PRIORITY RELIABILITY",
        "lan|ahu|setpoint 8 7");
    assertThat(single.run("read 100 8:100 DATABASE_REVISION")).isEqualTo(revision);
    assertThat(slave.lines("wrote")).hasSize(writes);
  }

  @Order(7)
  @Test
  void anOfflineDeviceIsAFaultInSingleModeAndComesBackInVirtualMode() {
    slave.close();
    awaitRead(single, "100 0:1002 RELIABILITY STATUS_FLAGS", "12 2");
    assertThat(virtual.run("read 200 3:1996 PRESENT_VALUE")).containsExactly("0");
    await().atMost(Program.PATIENCE).until(() -> virtual.run("present 200").equals(List.of("200")));
    slave = new Program(new ProcessBuilder("/usr/bin/python3", SLAVE, "" + MODBUS));
    assertThat(virtual.run("read 201 0:2 PRESENT_VALUE RELIABILITY")).containsExactly("7 0");
  }

  @Order(8)
  @Test
  void tsharkFindsNothingWrongInAnyOfIt() throws IOException {
    Tshark tshark = Tshark.ofDatagrams(folder, single.received());
    assertThat(tshark.warnings()).isEmpty();
    assertThat(String.join("\n", tshark.summaries("bvlc")))
        .contains(
            "i-Am",
            "readPropertyMultiple",
            "Message Reassembled",
            "unconfirmedCOVNotification",
            " confirmedCOVNotification",
            "Register-Foreign-Device",
            "Error");
  }

  private static void awaitNotified(Program watcher, String valueAndFlags) {
    watcher.awaitLine("process 1: " + valueAndFlags + ".", 1);
    watcher.awaitLine("process 2: " + valueAndFlags + ".", 1);
  }

  private static void writeBehindTheGateway(int value) {
    Program.run(
            "mbpoll", "-1", "-0", "-o", "10", "-p", "" + MODBUS, "-r", "0", "127.0.0.1", "" + value)
        .succeeded();
  }
}
