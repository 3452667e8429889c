package io.ferrule.itests.cm4;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.ProgramResult;
import io.ferrule.testkit.NullModem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that lose a reply come last, because the line then reads some commands twice. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class Cm4ProfileIT {
  private static final int LOSES_REPLIES = Order.DEFAULT + 1;

  /** Registers 30001 to 30195 for the scripted replies, by the manual's data array maps. */
  private static final List<Integer> REGISTERS =
      numbers(
          """
          1998 5 6 8 57 42  20040 13101 18761  129 185
            1998 5 6 8 56 32  1998 5 6 8 57 42  0 0 0
          1995 10 22 2 30 0  17228 12832 8224  1 165
            1995 10 21 23 59 58  1995 10 22 2 30 0  291 1110 528
          1998 5 6 8 57 44  0 0 0  0 0
            0 0 0 0 0 0  0 0 0 0 0 0  0 0 1
          1997 11 4 12 54 52  16723 18483 8224  2 260
            1997 11 4 0 0 0  1997 11 4 12 54 52  7 65534 260

          1998 5 6 8 57 34  24257 521 2400 21 65535 12  185 165 164 205  8479

          1998 5 6 8 57 34  6 3075 65535 4660 22136 0

          1998 5 6 8 57 52  768
            1998 5 6 8 55 4  2304 33024
            1998 5 6 8 54 30  2304 33024
            1998 5 5 16 8 46  2304 33024
            0 0 0 0 0 0  0 0

          1997 11 4 12 54 52  61  187 144 189 0 196 3 139 10
            15660 57881 0 0 0 0 0 0
          """);

  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final ScriptedMonitors MONITORS = new ScriptedMonitors();
  private static final NullModem CABLE = new NullModem();
  private static final Mbpoll AS_SHIPPED = Mbpoll.rtu(CABLE.b().toString());
  private static final Mbpoll NEVER_CACHED = AS_SHIPPED.unit(2);
  private static final Mbpoll LONG_CACHED = AS_SHIPPED.unit(5);
  private static final Mbpoll EDITED = AS_SHIPPED.unit(9);

  @BeforeAll
  static void start() {
    GATEWAY
        .init("cm4", MONITORS.path(), CABLE.a().toString(), "--addresses", "1,2,5")
        .append("etc/io.ferrule.cm4-cm4-2.cfg", "max.age = 1ms")
        .append("etc/io.ferrule.cm4-cm4-5.cfg", "max.age = 1h")
        .configure(
            "io.ferrule.modbus.slave-edited",
            "port = modbus",
            "unit = 9",
            "table = edited.csv",
            "default.device = cm4-1")
        .table(
            "edited.csv",
            "point,address,type,bit,order,scale",
            "raw.point1.year-short,input:0,uint16,,,",
            "raw.point1.year-code,input:1,uint16,,,",
            "raw.point1.second,input:2,uint16,,,2",
            "raw.point1.gas1,input:3,uint16,,BADC,",
            "raw.floating.bits1,input:4,uint32,,CDAB,",
            "point1.concentration,input:10,float32,,,",
            "point3.concentration,input:12,float32,,,")
        .start();
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> AS_SHIPPED.timeout(Duration.ofSeconds(3)).tryRead("3", 127, 1).exit() == 0);
  }

  @AfterAll
  static void unplug() {
    MONITORS.close();
    CABLE.close();
  }

  @BeforeEach
  void answerProperly() {
    MONITORS.behave((command, reply) -> reply);
    MONITORS.heard();
  }

  @ParameterizedTest
  @ValueSource(ints = {30001, 0})
  void mbpollReadsAll195Registers(int base) {
    List<Integer> read = new ArrayList<>(AS_SHIPPED.input(base, 125));
    read.addAll(AS_SHIPPED.input(base + 125, 70));
    assertThat(read).hasSize(195).isEqualTo(REGISTERS);
  }

  @Test
  void aQueryMayBeginOrEndInsideAFloat() {
    assertThat(AS_SHIPPED.input(63, 125)).isEqualTo(REGISTERS.subList(63, 188));
    assertThat(AS_SHIPPED.input(30189, 2)).containsExactly(57881, 0);
  }

  @Test
  void sendsOnlyTheCommandsThatCoverAQuery() {
    NEVER_CACHED.input(30001, 11);
    assertThat(MONITORS.heard()).containsExactly("40 02 06 37 00 81");

    NEVER_CACHED.input(30100, 34);
    assertThat(MONITORS.heard())
        .containsExactlyInAnyOrder("40 02 06 37 03 7E", "40 02 05 31 88", "40 02 05 30 89");

    NEVER_CACHED.input(30172, 2);
    assertThat(MONITORS.heard()).containsExactly("40 02 05 45 74", "40 02 05 3D 7C");
  }

  @Test
  void equalQueriesWithinMaxAgeShareOneExchange() {
    assertThat(LONG_CACHED.input(30105, 17)).isEqualTo(REGISTERS.subList(104, 121));
    assertThat(LONG_CACHED.input(30105, 17)).isEqualTo(REGISTERS.subList(104, 121));
    assertThat(MONITORS.heard()).containsExactly("40 05 05 31 85");
  }

  @Test
  void ignoresOtherFunctionsAddressesAndUnits() {
    Mbpoll hasty = NEVER_CACHED.timeout(Duration.ofMillis(400));
    assertUnanswered(hasty.tryRead("4", 30001, 1));
    assertUnanswered(hasty.tryRead("3", 30195, 2));
    assertUnanswered(hasty.unit(3).tryRead("3", 30001, 1));
    assertThat(MONITORS.heard()).isEmpty();
  }

  @Test
  void theDocumentedEditsReverseTheGuesses() {
    assertThat(EDITED.input(0, 6)).containsExactly(98, 18, 21, 0x484E, 0xE219, 0x3D2C);
  }

  @Test
  void servesAConcentrationButNotTheZeroOfADisabledPoint() {
    assertThat(EDITED.input(10, 2)).containsExactly(0x3D2C, 0xE219);
    assertThat(EDITED.tryRead("3", 12, 2).exited(1).output()).doesNotContain("timed out");
  }

  @Test
  @Order(LOSES_REPLIES)
  void staysSilentWhileTheMonitorIsSilentAndAnswersOnItsReturn() {
    MONITORS.behave((command, reply) -> "");
    assertNoAnswerTo(30122);
    assertThat(MONITORS.heard()).containsExactly("40 02 05 30 89");

    answerProperly();
    assertThat(NEVER_CACHED.input(30122, 12)).isEqualTo(REGISTERS.subList(121, 133));
  }

  @Test
  @Order(LOSES_REPLIES)
  void staysSilentAfterADamagedReply() {
    MONITORS.behave((command, reply) -> reply.replace("5EC1", "5EC0"));
    assertNoAnswerTo(30111);
    assertThat(MONITORS.heard()).containsExactly("40 02 05 31 88");

    answerProperly();
    assertThat(NEVER_CACHED.input(30111, 1)).containsExactly(24257);
  }

  @Test
  @Order(LOSES_REPLIES)
  void neverServesALateReplyAsAnotherPoint() {
    MONITORS.behave((command, reply) -> "");
    assertNoAnswerTo(30025);

    AtomicBoolean owed = new AtomicBoolean(true);
    String late = ScriptedMonitors.REPLIES.get("37 00");
    MONITORS.behave(
        (command, reply) ->
            command.equals("37 01") && owed.getAndSet(false) ? late + reply : reply);
    assertThat(NEVER_CACHED.input(30027, 26)).isEqualTo(REGISTERS.subList(26, 52));
    assertThat(owed).isFalse();
  }

  private static void assertNoAnswerTo(int register) {
    assertUnanswered(NEVER_CACHED.timeout(Duration.ofMillis(2500)).tryRead("3", register, 1));
  }

  private static void assertUnanswered(ProgramResult result) {
    assertThat(result.exited(1).output()).contains("timed out");
  }

  private static List<Integer> numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).map(Integer::valueOf).toList();
  }
}
