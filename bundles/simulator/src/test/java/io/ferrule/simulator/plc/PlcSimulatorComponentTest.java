package io.ferrule.simulator.plc;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.s7.Bytes;
import io.ferrule.s7.Frame.Telegram;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlcSimulatorComponentTest {
  private static final String READ = "32 01 00 00 00 01 00 0E 00 00 04 01 12 0A 10 ";
  private static final String WRITE_ONE = "32 01 00 00 00 01 00 0E 00 05 05 01 12 0A 10 ";
  private static final String POLL = "10 02 00 5C 5E 16";

  private final FakePorts ports = new FakePorts();
  private final FakeChannel line = ports.outgoing("field");
  private final PlcSimulatorComponent simulator = new PlcSimulatorComponent(ports);

  @ParameterizedTest
  @CsvSource({
    "02 00 04 00 01 84 00 00 00, FF 04 00 20 03 E8 03 E9",
    "04 00 01 00 01 84 01 3F F0, FF 04 00 10 17 E7",
    "02 00 03 00 01 84 01 3F F0, 05 00 00 00",
    "02 00 02 00 00 81 00 00 00, FF 04 00 10 30 31",
    "01 00 01 00 00 82 00 00 05, FF 03 00 01 01",
    "02 00 01 00 00 83 00 00 50, FF 04 00 08 0A",
    "02 00 01 00 00 05 00 01 10, FF 04 00 08 22",
    "02 00 01 00 00 04 00 00 F8, FF 04 00 08 1F",
    "04 00 01 00 00 06 00 00 10, FF 04 00 10 00 C8",
    "04 00 01 00 00 07 00 00 10, 03 00 00 00",
    "1F 00 01 00 00 1F 00 00 25, FF 09 00 05 02 00 00 01 72",
    "02 00 04 00 00 1F 00 01 40, 03 00 00 00",
    "1E 00 01 00 00 1E 00 00 03, FF 09 00 03 08 00 03",
    "20 00 01 00 00 20 00 00 01, FF 09 00 05 00 00 03 0D 40"
  })
  void aFrozenPlcHoldsTheDocumentedPattern(String item, String data) {
    start("frozen=true");
    assertThat(ask(READ + item)).isEqualTo(data);
  }

  @Test
  void valuesMoveUnlessFrozen() {
    start("frozen=false");
    String before = ask(READ + "04 00 01 00 01 84 00 00 00");
    ports.advanceMillis(2000);
    assertThat(ask(READ + "04 00 01 00 01 84 00 00 00")).isNotEqualTo(before);
  }

  @Test
  void aBitWriteKeepsItsNeighboursAndInputsCannotBeWritten() {
    start("frozen=true");
    assertThat(ask(WRITE_ONE + "01 00 01 00 00 82 00 00 01 00 03 00 01 01")).isEqualTo("FF");
    assertThat(ask(READ + "02 00 01 00 00 82 00 00 00")).isEqualTo("FF 04 00 08 A2");
    assertThat(ask(WRITE_ONE + "01 00 01 00 00 81 00 00 01 00 03 00 01 01")).isEqualTo("03");
  }

  @Test
  void theReplyIsNotReadyUntilTheScanEnds() {
    start("scan=200ms");
    line.feed(frame(READ + "02 00 01 00 00 83 00 00 50"));
    ports.advanceMillis(199);
    line.feed(POLL);
    assertThat(line.sent()).containsExactly("E5", "E5");
    ports.advanceMillis(1);
    line.feed("10 02 00 7C 7E 16");
    assertThat(line.sent()).singleElement().asString().contains("FF 04 00 08 0A");
  }

  @Test
  void stoppingGivesThePortBack() {
    start("frozen=true");
    simulator.stop();
    assertThat(ports.leases("field")).isZero();
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(simulator, new TestSettings("plc", "port=field"));
  }

  private void start(String key) {
    simulator.run(Map.of("plc", new TestSettings("plc", "port=field", key).planWith(simulator)));
  }

  /** The data part of the reply. */
  private String ask(String pdu) {
    line.feed(frame(pdu));
    ports.advanceMillis(10);
    line.feed(POLL);
    String reply = line.sent().get(1);
    return reply.substring(3 * 21, reply.length() - 6);
  }

  private static byte[] frame(String pdu) {
    return new Telegram(2, 0, 0x6C, Bytes.of(Hex.bytes(pdu))).encode();
  }
}
