package io.ferrule.itests.bacnetserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.bacnet.Tshark;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** An outside client commands an outside slave, across a {@code kill -9} and an update. */
class PrioritiesIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final String SLAVE =
      Gateway.ROOT.resolve("itests/src/test/python/logging_slave.py").toString();

  @Test
  void slotsAndSubscriptionsSurviveAKillAndNothingIsWritten(@TempDir Path folder)
      throws IOException {
    int modbus = FreePort.next();
    int bbmd = FreePort.next();
    JsClient client = new JsClient(FreePort.next(), folder.resolve("capture"));
    try (Program slave = new Program(new ProcessBuilder("/usr/bin/python3", SLAVE, "" + modbus))) {
      try (Program watcher = client.start(bbmd, "watch 100 2:1")) {
        start(modbus, client.serverPort(), bbmd);
        awaitRead(client, "2:1 PRESENT_VALUE RELINQUISH_DEFAULT RELIABILITY", "200 20 0");
        watcher.awaitLine("process 0: ", 1);
        watcher.awaitLine("2 subscriptions", 1);
        assertThat(client.run("command 100 2:1 45.37@8 46@8 70@3 null@3")).containsOnly("done");
        GATEWAY.kill();
        int notified = watcher.lines("process 2: 46 0.").size();
        GATEWAY.start();
        watcher.awaitLine("process 2: 46 0.", notified + 1);
        awaitRead(client, "2:1 PRIORITY_ARRAY RELIABILITY", ",,,,,,,46,,,,,,,, 0");
        assertThat(client.run("read 100 8:100 LAST_RESTART_REASON")).containsExactly("0");
        assertThat(client.run("survey 1")).contains("100 2:1 lan|ahu|speed 46 0");
        GATEWAY.command("update", Gateway.bundle("points").toString()).succeeded();
        awaitRead(client, "2:1 PRIORITY_ARRAY RELIABILITY", ",,,,,,,46,,,,,,,, 0");
        GATEWAY.command("release", "--priority", "8", "ahu/speed").succeeded();
        watcher.awaitLine("process 1: 20 0.", 1);
        assertThat(watcher.lines("process 0: "))
            .as("restart notifications, which end with their reason")
            .map(line -> line.substring(line.lastIndexOf(' ') + 1))
            .containsExactly("1.", "0.");
      }
      slave.awaitLine("wrote register 0 = 20", 1);
      assertThat(slave.lines("wrote"))
          .map(line -> line.substring(line.indexOf('=') + 2))
          .containsExactly("45", "46", "70", "46", "20");
    }
    Tshark tshark = Tshark.ofDatagrams(folder, client.received());
    assertThat(tshark.warnings()).isEmpty();
  }

  private static void start(int modbus, int bacnet, int bbmd) {
    GATEWAY
        .configure("io.ferrule.port-lan", "device = tcp://127.0.0.1:" + modbus)
        .table("ahu.csv", "name,address,type,access", "speed,holding:0,int16,rw")
        .table("bms.csv", "point,address,type,access,default", "ahu/speed,AV1,float32,rw,20")
        .configure(
            "io.ferrule.modbus.master-ahu",
            "port = lan",
            "unit = 1",
            "table = ahu.csv",
            "interval = 200ms",
            "timeout = 5s",
            "stale = 2min",
            "offline.interval = 500ms")
        .configure(
            "io.ferrule.bacnet.server-bms",
            "instance = 100",
            "bind = 127.0.0.1:" + bacnet,
            "bbmd = 127.0.0.2:" + bbmd,
            "table = bms.csv",
            "write.timeout = 30s",
            "read.timeout = 30s")
        .start();
  }

  private static void awaitRead(JsClient client, String what, String expected) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> assertThat(client.run("read 100 " + what)).containsExactly(expected));
  }
}
