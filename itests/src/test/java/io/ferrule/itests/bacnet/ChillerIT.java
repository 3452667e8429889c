package io.ferrule.itests.bacnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NullModem;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The main job: mbpoll, the chiller profile and a plant in a process of its own, over ptys. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ChillerIT {
  private static final String PASSWORD = "open-sesame";
  private static final int CONNECT_RESPONSE = 0x0D;
  private static final int DISCONNECT_REQUEST = 0x0E;
  private static final PtpTap SENT = new PtpTap();
  private static final PtpTap RECEIVED = new PtpTap();
  private static final NullModem FIELD =
      new NullModem().tap((fromA, bytes) -> (fromA ? SENT : RECEIVED).add(bytes));
  private static final NullModem MODBUS = new NullModem();
  private static final Mbpoll MASTER = Mbpoll.rtu(MODBUS.b().toString());

  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  @RegisterExtension static final Gateway PLANT = new Gateway();

  @BeforeAll
  static void start() {
    String device = "etc/io.ferrule.bacnet.ptp-chiller.cfg";
    GATEWAY.init("chiller", FIELD.a().toString(), MODBUS.a().toString());
    assertThat(GATEWAY.read(device)).contains("timeout.after = 60s");
    GATEWAY
        .write(
            device,
            GATEWAY.read(device).replace("= 60s", "= 3s"),
            "password = " + PASSWORD,
            "link.connect = 2s",
            "link.ack = 3s",
            "link.retries = 0")
        .start();
    PLANT
        .configure("io.ferrule.port-plant", "device = " + FIELD.b())
        .configure(
            "io.ferrule.simulator.chiller-plant",
            "port = plant",
            "frozen = true",
            "password = " + PASSWORD);
  }

  @AfterAll
  static void unplug() {
    FIELD.close();
    MODBUS.close();
  }

  @Test
  @Order(1)
  void beforeTheFirstReplyAllIsZeroAndTheTimeoutBitIsSet() {
    eventually(
        () ->
            assertThat(bits(MASTER.timeout(Duration.ofSeconds(1))))
                .isEqualTo("000000000000000000 000 1"));
    assertThat(MASTER.floats(900, 36)).containsOnly(0f);
  }

  @Test
  @Order(2)
  void all36FloatsAnd22BitsAreRead() {
    PLANT.start();
    eventually(() -> assertThat(bits(MASTER)).isEqualTo("101010101010101010 110 0"));
    assertThat(MASTER.floats(900, 36))
        .containsExactly(
            1.5f, 2.5f, 3.5f, 4.5f, 5.5f, 6.5f, 7.5f, 8.5f, 9.5f, 10.5f, 11.5f, 12.5f, 13.5f, 14.5f,
            15.5f, 16.5f, 17.5f, 18.5f, 19.5f, 20.5f, 21.5f, 22.5f, 23.5f, 24.5f, 25.5f, 26.5f,
            27.5f, 28.5f, 29.5f, 30.5f, 7f, 100f, 7f, 100f, 7f, 100f);
    assertThat(MASTER.holding(900, 2)).containsExactly(0x3FC0, 0x0000);
  }

  @Test
  @Order(3)
  void aSetpointAndAStartCommandEachArriveExactlyOnce() {
    MASTER.writeFloat(964, 6.5f);
    MASTER.writeCoil(992, true);
    eventually(() -> assertThat(MASTER.floats(964, 1)).containsExactly(6.5f));
    eventually(() -> assertThat(MASTER.discretes(992, 1)).containsExactly(true));
    assertThat(PLANT.logLines("simulated plant took"))
        .satisfiesExactly(
            first -> assertThat(first).endsWith("analog-output:3 = 6.5 at priority 16"),
            second -> assertThat(second).endsWith("binary-output:3 = 1.0 at priority 16"));
    assertOnlyThoseTwoWritesWereSent();
  }

  @Test
  @Order(4)
  void queriesThatCannotBeServedGetNoAnswer() {
    Mbpoll brief = MASTER.timeout(Duration.ofMillis(300));
    assertThat(brief.tryRead("4", 972, 2).output()).contains("timed out");
    assertThat(brief.tryWrite("4:float", 900, "1").output()).contains("timed out");
    assertThat(MASTER.floats(900, 1)).containsExactly(1.5f);
  }

  @Test
  @Order(5)
  void aSwapOfTheDriverKeepsTheConnection() {
    int connections = SENT.frames(CONNECT_RESPONSE).size();
    GATEWAY.command("update", Gateway.bundle("bacnet-ptp").toString()).succeeded();
    int requests = RECEIVED.npdus().size();
    eventually(() -> assertThat(RECEIVED.npdus().size()).isGreaterThan(requests + 3));
    assertThat(SENT.frames(CONNECT_RESPONSE)).hasSize(connections);
    assertOnlyThoseTwoWritesWereSent();
  }

  @Test
  @Order(6)
  void theTimeoutBitRisesWhileTheChillerIsGoneAndClearsOnItsReturn() {
    PLANT.kill();
    eventually(() -> assertThat(bits(MASTER)).isEqualTo("101010101010101010 111 1"));
    assertThat(MASTER.floats(958, 4)).containsExactly(30.5f, 7f, 100f, 6.5f);
    PLANT.start();
    eventually(() -> assertThat(bits(MASTER)).isEqualTo("101010101010101010 110 0"));
    assertOnlyThoseTwoWritesWereSent();
  }

  @Test
  @Order(7)
  void theGatewayDisconnectsWhenItStopsAndNeverLoggedThePassword() {
    int goodbyes = SENT.frames(DISCONNECT_REQUEST).size();
    GATEWAY.stop();
    eventually(() -> assertThat(SENT.frames(DISCONNECT_REQUEST)).hasSize(goodbyes + 1));
    assertThat(GATEWAY.log() + PLANT.log()).contains("chiller: online").doesNotContain(PASSWORD);
  }

  @Test
  @Order(8)
  void tsharkDecodesEveryNpduAndFindsNoneMalformed(@TempDir Path folder) {
    List<byte[]> npdus = Stream.concat(SENT.npdus().stream(), RECEIVED.npdus().stream()).toList();
    Tshark tshark = Tshark.ofNpdus(folder, npdus);
    List<String> decoded = tshark.summaries("bacnet");
    assertThat(decoded).hasSameSizeAs(npdus);
    assertThat(String.join("\n", decoded))
        .contains(
            "I-Am-Router-To-Network",
            "who-Is",
            "i-Am device,1001",
            "Confirmed-REQ readPropertyMultiple")
        .contains(
            "Complex-ACK readPropertyMultiple",
            "analog-output,3 present-value",
            "Simple-ACK writeProperty");
    assertThat(tshark.warnings()).isEmpty();
  }

  @Test
  @Order(9)
  void tsharkDoesComplainOfABrokenNpdu(@TempDir Path folder) {
    assertThat(Tshark.ofNpdus(folder, List.of(Hex.bytes("01 04 00 03 01 0C 0C 00 00"))).warnings())
        .hasSize(1);
  }

  /** The invoke id varies. */
  private static void assertOnlyThoseTwoWritesWereSent() {
    String head = "01 2C 00 01 01 01 FD E9 01 01 FF 00 03 .. 0F ";
    assertThat(
            SENT.npdus().stream()
                .map(Hex::of)
                .filter(npdu -> npdu.matches(head + ".*"))
                .map(npdu -> npdu.substring(head.length())))
        .containsExactly(
            "0C 00 40 00 03 19 55 3E 44 40 D0 00 00 3F 49 10",
            "0C 01 00 00 03 19 55 3E 91 01 3F 49 10");
  }

  /** The binary inputs, the binary outputs and the timeout bit. */
  private static String bits(Mbpoll master) {
    String all = String.join("", master.read("1", 972, 22));
    return all.substring(0, 18) + " " + all.substring(18, 21) + " " + all.substring(21);
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().pollInSameThread().atMost(Program.PATIENCE).untilAsserted(assertion);
  }
}
