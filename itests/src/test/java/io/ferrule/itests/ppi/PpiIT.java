package io.ferrule.itests.ppi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.ProgramResult;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NullModem;
import io.ferrule.testkit.Pty;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code ppi} profile between mbpoll and a PLC, and a panel that reads the PLC's points. */
class PpiIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final ScriptedPlc PLC = new ScriptedPlc();
  private static final NullModem CABLE = new NullModem();
  private static final Pty PANEL = new Pty();
  private static final Mbpoll MASTER = Mbpoll.rtu(CABLE.b().toString());

  @BeforeAll
  static void start() {
    GATEWAY
        .init("ppi", PLC.path(), CABLE.a().toString())
        .append("etc/io.ferrule.ppi-plc.cfg", "max.age = 1ms")
        .configure("io.ferrule.port-panel", "device = " + PANEL.path(), "format = 8E1")
        .configure("io.ferrule.ppi.slave-panel", "port = panel", "table = panel.csv")
        .table("panel.csv", "point,address,type,access", "plc/vw[1000],VW100,uint16,rw")
        .start();
    assertThat(GATEWAY.logLines("warning:")).isEmpty();
    awaitAnswers();
  }

  @AfterAll
  static void unplug() {
    PLC.close();
    CABLE.close();
    PANEL.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {40000, 0})
  void mbpollReadsAll1024WordsOfVMemory(int base) {
    List<Integer> words = new ArrayList<>();
    for (int from = 0; from < 1024; from += 125) {
      words.addAll(MASTER.holding(base + from, Math.min(125, 1024 - from)));
    }
    assertThat(words)
        .startsWith(3, 10, 17)
        .endsWith(7157, 7164)
        .isEqualTo(IntStream.range(0, 1024).mapToObj(n -> 7 * n + 3).toList());
  }

  @Test
  void coilsAreQDiscretesAreIAndInputsAreAiw() {
    assertThat(bits(MASTER.coils(0, 125)) + bits(MASTER.coils(125, 3)))
        .isEqualTo("10100000".repeat(16));
    assertThat(bits(MASTER.discretes(0, 125)) + bits(MASTER.discretes(125, 3)))
        .isEqualTo("01000001".repeat(16));
    assertThat(MASTER.input(0, 32))
        .isEqualTo(IntStream.range(0, 32).mapToObj(n -> 100 * n).toList());
  }

  @Test
  void theConverterManualsQueryIsAnswered() {
    StringBuffer sent = new StringBuffer();
    CABLE.tap((fromGateway, bytes) -> sent.append(fromGateway ? "" : Hex.of(bytes) + " "));
    assertThat(MASTER.holding(40000, 11))
        .containsExactly(3, 10, 17, 24, 31, 38, 45, 52, 59, 66, 73);
    assertThat(sent).hasToString("01 03 9C 40 00 0B 2B 89 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "damaged", "late"})
  void aPlcThatFailsGetsSilenceAndItsReturnGetsValues(String fault) {
    List<byte[]> held = new CopyOnWriteArrayList<>();
    PLC.replyFilter =
        answer -> {
          if (answer.length > 6 && fault.equals("damaged")) {
            answer[answer.length - 3] ^= 1;
          } else if (answer.length > 6 || fault.equals("silent")) {
            held.add(answer);
            return new byte[0];
          }
          return answer;
        };
    assertUnanswered(MASTER.timeout(Duration.ofMillis(1800)).tryRead("4", 1, 1));
    AtomicBoolean owed = new AtomicBoolean(fault.equals("late"));
    PLC.replyFilter =
        answer -> Hex.bytes((owed.getAndSet(false) ? Hex.of(held.get(0)) : "") + Hex.of(answer));
    awaitAnswers();
    assertThat(owed).isFalse();
  }

  @Test
  void nothingIsWrittenUntilTheOneEditAndThenMastersAndPanelsWrite() {
    assertUnanswered(MASTER.timeout(Duration.ofMillis(400)).tryWrite("4", 41000, "1"));
    assertThat(PLC.writes).isEmpty();
    String table = GATEWAY.read("etc/tables/plc.csv");
    GATEWAY.table("plc.csv", table.replace("VW(2n),r", "VW(2n),rw"));
    await()
        .atMost(Program.PATIENCE)
        .until(() -> MASTER.timeout(Duration.ofSeconds(2)).tryWrite("4", 41000, "1").exit() == 0);
    assertThat(PLC.writes)
        .containsOnly("05 01 12 0A 10 02 00 02 00 01 84 00 3E 80 00 04 00 10 00 01");

    assertThat(
            asPanel(
                "68 21 21 68 02 00 7C 32 01 00 00 00 00 00 0E 00 06 05 01 12 0A 10 04 00 01 00"
                    + " 01 84 00 03 20 00 04 00 10 12 34 FE 16"))
        .isEqualTo("68 12 12 68 00 02 08 32 03 00 00 00 00 00 02 00 01 00 00 05 01 FF 47 16");
    assertThat(MASTER.holding(1000, 1)).containsExactly(0x1234);
    MASTER.writeHolding(1000, 7003);
    assertThat(
            asPanel(
                "68 1B 1B 68 02 00 6C 32 01 00 00 00 00 00 0E 00 00 04 01 12 0A 10 04 00 01 00"
                    + " 01 84 00 03 20 8D 16"))
        .isEqualTo(
            "68 17 17 68 00 02 08 32 03 00 00 00 00 00 02 00 06 00 00 04 01 FF 04 00 10 1B 5B D5 16");
  }

  /** Sends a request to the gateway's station, and polls until its reply comes. */
  private static String asPanel(String request) {
    PANEL.write(request);
    assertThat(PANEL.readHex(1)).isEqualTo("E5");
    for (int poll = 0; poll < 10_000; poll++) {
      PANEL.write(poll % 2 == 0 ? "10 02 00 5C 5E 16" : "10 02 00 7C 7E 16");
      if (PANEL.readHex(1).equals("68")) {
        byte[] head = PANEL.read(3);
        return "68 " + Hex.of(head) + " " + PANEL.readHex(head[0] + 2);
      }
    }
    throw new AssertionError("the station never had its reply ready");
  }

  private static void awaitAnswers() {
    ProgramResult first =
        await()
            .atMost(Program.PATIENCE)
            .until(
                () -> MASTER.timeout(Duration.ofSeconds(3)).tryRead("4", 2, 1),
                result -> result.exit() == 0);
    assertThat(first.output()).containsPattern("\\[2]:\\s+17\\b");
  }

  private static void assertUnanswered(ProgramResult result) {
    assertThat(result.exited(1).output()).contains("timed out");
  }

  private static String bits(List<Boolean> bits) {
    return bits.stream().map(on -> on ? "1" : "0").collect(Collectors.joining());
  }
}
