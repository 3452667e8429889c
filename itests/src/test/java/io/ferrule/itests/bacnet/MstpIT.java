package io.ferrule.itests.bacnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NullModem;
import io.ferrule.testkit.ScriptedMaster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The BACnet server as node 1 of a ring with two scripted masters, serving a simulated plant. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MstpIT {
  private static final ScriptedMaster CLIENT = new ScriptedMaster(0, 3, 200);
  private static final ScriptedMaster OTHER = new ScriptedMaster(3, 3, 200);
  private static final MstpLine LINE = new MstpLine(CLIENT, OTHER);

  /** So slow that no write is confirmed in time for an immediate reply. */
  private static final NullModem FIELD = new NullModem().paced(1200);

  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  @BeforeAll
  static void start() {
    GATEWAY
        .configure("io.ferrule.port-plant", "device = " + FIELD.b())
        .configure("io.ferrule.simulator.chiller-plant", "port = plant", "frozen = true")
        .configure("io.ferrule.port-field", "device = " + FIELD.a())
        .table(
            "chiller.csv",
            "name,address,type,access",
            "temp,AI7,float32,r",
            "set,AO1,float32,rw",
            "absent,AI999,float32,r")
        .configure(
            "io.ferrule.bacnet.ptp-chiller",
            "port = field",
            "table = chiller.csv",
            "address = direct",
            "interval = 10s",
            "timeout = 20s",
            "stale = 5min")
        .configure("io.ferrule.port-bus", "device = " + LINE.path())
        .table(
            "objects.csv",
            "point,address,type,access",
            "chiller/temp,AI1,float32,r",
            "chiller/set,AV1,float32,rw",
            "chiller/set,AO1,float32,rw",
            "chiller/absent,AI2,float32,r")
        .configure(
            "io.ferrule.bacnet.server-bms",
            "port = bus",
            "mac = 1",
            "max.master = 3",
            "usage.timeout = 200ms",
            "reply.delay = 50ms",
            "instance = 100",
            "table = objects.csv",
            "write.timeout = 30s")
        .start()
        .awaitLog("chiller: online");
  }

  @AfterAll
  static void unplug() throws InterruptedException {
    LINE.close();
    FIELD.close();
  }

  @Test
  @Order(1)
  void itJoinsTheRingAndIsFoundAndRead() {
    awaitRounds();
    ask(255, "01 00 10 08", "1: 01 .*10 00 C4 02 00 00 64 22 01 E0 .*");
    readsTheTemperature(1);
    ask(
        1,
        "01 04 00 03 02 0E 0C 00 00 00 01 1E 09 08 1F",
        "1: 01 00 30 02 0E .* 29 55 4E 44 40 F0 00 00 4F.*");
  }

  @Test
  @Order(2)
  void theReplyToAWriteIsPostponedUntilTheFieldHasTakenIt() {
    String write = "01 04 00 03 03 0F 0C 00 80 00 01 19 55 3E 44 40 D0 00 00 3F";
    // On a busy machine the node can miss the moment for Reply Postponed, and then rightly sends
    // none.
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> {
              ask(1, write, "1: 01 00 20 03 0F");
              assertThat(LINE.fromNode()).map(Hex::of).contains("55 FF 07 00 01 00 00 F5");
            });
    assertThat(GATEWAY.logLines("simulated plant took analog-output:1 = 6.5")).isNotEmpty();
  }

  @Test
  @Order(3)
  void theRingSurvivesAMasterThatLosesTheToken() {
    CLIENT.swallowToken();
    awaitRounds();
    readsTheTemperature(4);
  }

  @Test
  @Order(4)
  void itIsBackInTheRingAfterASwap() {
    GATEWAY.command("update", Gateway.bundle("bacnet-server").toString()).succeeded();
    readsTheTemperature(5);
    awaitRounds();
  }

  @Test
  @Order(5)
  void theObjectListIsReadByIndex() {
    ask(
        1,
        "01 04 00 00 06 0C 0C 02 00 00 64 19 4C 29 01",
        "1: 01 00 30 06 .* 3E C4 02 00 00 64 3F");
  }

  @Test
  @Order(6)
  void aSubscriptionAndItsRenewalAreEachNotified() {
    String notified =
        "1: 01 00 10 02 09 07 1C 02 00 00 64 2C 00 00 00 01 39 %s 4E 09 55 2E 44 40 F0 .*";
    ask(1, "01 04 00 03 07 05 09 07 1C 00 00 00 01 29 00 39 3C", notified.formatted("3."));
    ask(1, "01 04 00 03 08 05 09 07 1C 00 00 00 01 29 00 39 F8", notified.formatted("F."));
  }

  @Test
  @Order(7)
  void aCommandCanBeWithdrawn() {
    String write = "01 04 00 03 %s 0F 0C 00 40 00 01 19 55 3E %s 3F 49 08";
    String readSlot = "01 04 00 03 %s 0C 0C 00 40 00 01 19 57 29 08";
    ask(1, write.formatted("09", "44 40 C0 00 00"), "1: 01 00 20 09 0F");
    ask(1, readSlot.formatted("0A"), "1: 01 00 30 0A .* 3E 44 40 C0 00 00 3F");
    ask(1, write.formatted("0B", "00"), "1: 01 00 20 0B 0F");
    ask(1, readSlot.formatted("0C"), "1: 01 00 30 0C .* 3E 00 3F");
  }

  @Test
  @Order(8)
  void aPointThatIsAtFaultHasItsFlagSet() {
    ask(1, "01 04 00 03 0D 0C 0C 00 00 00 02 19 6F", "1: 01 00 30 0D .* 3E 82 04 40 3F");
  }

  @Test
  @Order(9)
  void tsharkFindsNothingMalformed(@TempDir Path folder) {
    List<byte[]> frames = LINE.fromNode();
    Tshark tshark = Tshark.ofMstp(folder, frames);
    List<String> decoded = tshark.summaries("mstp.checksum.status == 1");
    assertThat(decoded).hasSameSizeAs(frames);
    assertThat(String.join("\n", decoded))
        .contains(
            "Token",
            "Poll For Master",
            "Reply Postponed",
            "i-Am device,100",
            "Complex-ACK readPropertyMultiple",
            "Simple-ACK");
    assertThat(tshark.warnings()).isEmpty();
  }

  private static void readsTheTemperature(int invokeId) {
    ask(
        1,
        "01 04 00 03 %02X 0C 0C 00 00 00 01 19 55".formatted(invokeId),
        "1: 01 00 30 %02X 0C 0C 00 00 00 01 19 55 3E 44 40 F0 00 00 3F".formatted(invokeId));
  }

  /** Like any client, it asks again every 3 s. */
  private static void ask(int station, String npdu, String expected) {
    int before = CLIENT.received().size();
    AtomicInteger looks = new AtomicInteger();
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(100))
        .untilAsserted(
            () -> {
              if (looks.getAndIncrement() % 30 == 0) {
                CLIENT.request(station, npdu);
              }
              assertThat(CLIENT.received().stream().skip(before))
                  .anyMatch(reply -> reply.matches(expected));
            });
  }

  /** Waits until each of the three has had the token five more times. */
  private static void awaitRounds() {
    int client = CLIENT.tokens();
    int other = OTHER.tokens();
    long node = tokensPassed();
    await()
        .atMost(Program.PATIENCE)
        .until(
            () ->
                CLIENT.tokens() >= client + 5
                    && OTHER.tokens() >= other + 5
                    && tokensPassed() >= node + 5);
  }

  private static long tokensPassed() {
    return LINE.fromNode().stream().filter(frame -> frame[2] == 0).count();
  }
}
