package io.ferrule.modbus.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Logs;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PassThroughTest {
  private static final String WRITABLE = "read.only=false";

  @ParameterizedTest
  @CsvSource({
    "RTU, 11 03 00 6B 00 03 76 87, 11 03 06 AE 41 56 52 43 40 49 AD",
    "ASCII, 3A 31 31 30 33 30 30 36 42 30 30 30 33 37 45 0D 0A, 3A 31 31 30 33 30 36 41 45 34 31 35 36 35 32 34 33 34 30 43 43 0D 0A"
  })
  void aRequestAndItsReplyAreReframed(Framing framing, String request, String reply) {
    BridgeRig rig = new BridgeRig(framing);
    FakeChannel master = rig.master();
    master.feed("12 34 00 00 00 06 11");
    master.feed("03 00 6B 00 03");
    rig.ports.advanceMillis(50);
    assertThat(rig.line.sent()).containsExactly(request);
    rig.line.feed(reply);
    assertThat(master.sent()).containsExactly("12 34 00 00 00 09 11 03 06 AE 41 56 52 43 40");
    assertThat(rig.status().state()).isEqualTo(Status.State.OK);
  }

  @ParameterizedTest
  @EnumSource
  void aMasterGetsTheReplyTheDevicesExceptionOr0B(Framing framing) {
    BridgeRig rig = new BridgeRig(framing);
    assertThat(rig.ask("02 03 0005 0001")).isEqualTo("0203020205");
    assertThat(rig.ask("01 11")).isEqualTo("019101");
    assertThat(rig.ask("09 03 0005 0001")).isEqualTo("09830B");
    assertThat(rig.asked).hasSize(3);
    assertThat(rig.status().detail()).startsWith("unit 9: no reply on ");
    assertThat(rig.status().figures())
        .containsAllEntriesOf(
            Map.of("requests", 3L, "replies", 1L, "exceptions", 1L, "timeouts", 1L));
  }

  @ParameterizedTest
  @CsvSource({
    "05 0000 FF00, 8501",
    "06 0000 0001, 8601",
    "0F 0000 0001 01 01, 8F01",
    "10 0000 0001 02 0001, 9001",
    "15 09 06 0001 0000 0001 0001, 9501",
    "16 0000 00F0 0001, 9601",
    "17 0000 0001 0000 0001 02 0001, 9701",
    "08 0001 0000, 8801",
    "08 0003 0A00, 8801",
    "08 0004 0000, 8801",
    "08 000A 0000, 8801",
    "08 0014 0000, 8801",
    "2B 0D 0000, AB01",
    "41 00, C101",
    "00, 8001",
    "83 02, 8301",
    "03 0000 0001 840A 01 06 0000 0001 480A, 8303",
    "08 0000 0000 E00B 01 06 0000 0001 480A, 8803",
    "14 08 01 06 0000 0001 480A, 9403"
  })
  void byDefaultNothingThatCouldChangeADeviceReachesTheLine(String pdu, String refusal) {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    assertThat(rig.ask("01" + pdu)).isEqualTo("01" + refusal);
    assertThat(rig.asked).isEmpty();
    assertThat(rig.status().detail()).startsWith("refused a request: ");
  }

  @ParameterizedTest
  @CsvSource({
    "01 0000 0003, 010105",
    "07, 076D",
    "08 0000 A537, 080000A537",
    "08 000B 0000, 08000B0009",
    "0B, 0B00000108",
    "11, 110205FF",
    "14 07 06 0004 0001 0001, 140403060DFE",
    "18 04DE, 180004000101B8",
    "2B 0E 01 00, 2B0E01010000010003414243",
    "03 1389 0001, 030400010002"
  })
  void everyReadPasses(String pdu, String reply) {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    rig.instead = request -> request.equals("01" + pdu.replace(" ", "")) ? reply : null;
    assertThat(rig.ask("01" + pdu)).isEqualTo("01" + reply);
  }

  @ParameterizedTest
  @EnumSource
  void aReplyOfUnknownLengthPassesWithoutWaitingForTheTimeout(Framing framing) {
    BridgeRig rig = new BridgeRig(framing, WRITABLE);
    rig.instead = request -> request.startsWith("0141") ? "41CAFE0102030405" : null;
    long start = rig.ports.now();
    assertThat(rig.ask("01 41 07")).isEqualTo("0141CAFE0102030405");
    assertThat(Duration.ofNanos(rig.ports.now() - start)).isLessThan(Duration.ofMillis(200));
  }

  @Test
  void aPauseInsideAReplyOfUnknownLengthDoesNotEndIt() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.instead = request -> request.startsWith("0141") ? "" : null;
    FakeChannel master = rig.master();
    BridgeRig.send(master, "01 41");
    rig.ports.advanceMillis(100);
    byte[] reply = Framing.RTU.encode(new Frame(0, 1, Hex.bytes("41 01 02 03 04")));
    rig.line.feed(Arrays.copyOf(reply, 5));
    rig.ports.advanceMillis(200);
    rig.line.feed(Arrays.copyOfRange(reply, 5, reply.length));
    assertThat(rig.awaitReply(master)).isEqualTo("014101020304");
  }

  @Test
  void anUnansweredWriteIsSentOnceAndLogged() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.instead = request -> "";
    List<String> log =
        Logs.during(() -> assertThat(rig.ask("01 10 0004 0001 02 002A")).isEqualTo("01900B"));
    rig.ports.advanceMillis(20_000);
    assertThat(rig.asked).containsExactly("01100004000102002A");
    assertThat(log)
        .filteredOn(line -> line.contains("write from 127.0.0.1:50000 to unit 1"))
        .singleElement()
        .asString()
        .contains("[10 00 04 00 01 02 00 2A]: outcome unknown");
  }

  @ParameterizedTest
  @EnumSource(names = {"RTU", "ASCII"})
  void anEchoIsNeverTakenForAConfirmation(Framing framing) {
    BridgeRig rig = new BridgeRig(framing, WRITABLE);
    rig.echoes = true;
    assertThat(rig.ask("09 06 0004 002A")).isEqualTo("09860B");
    assertThat(rig.ask("09 41 01")).isEqualTo("09C10B");
    assertThat(rig.ask("01 06 0004 002A")).isEqualTo("01060004002A");
    rig.instead = request -> "8602";
    assertThat(rig.ask("01 06 0005 002A")).isEqualTo("018602");
    assertThat(rig.asked)
        .containsExactly("090300040001", "09060004002A", "094101", "01060004002A", "01060005002A");
    assertThat(rig.status().detail()).contains("set echo = true");
  }

  @Test
  void aDeviceThatIgnoresTheEchoTestIsStillWritten() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.instead = request -> request.startsWith("0101") ? "" : null;
    assertThat(rig.ask("01 05 0004 FF00")).isEqualTo("01050004FF00");
    assertThat(rig.asked).containsExactly("010100040001", "01050004FF00");
  }

  @Test
  void aBroadcastPassesOnlyIfUnit0IsListedAndGetsNoReply() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    assertThat(rig.ask("00 06 0001 0002")).isEqualTo("00860A");
    rig.configure(WRITABLE, "units=0-1, 7");
    assertThat(rig.ask("00 03 0001 0002")).isEqualTo("00830A");
    assertThat(rig.ask("02 03 0001 0002")).isEqualTo("02830A");
    FakeChannel master = rig.master();
    BridgeRig.send(master, "00 06 0001 0002");
    BridgeRig.send(master, "01 03 0001 0001");
    rig.ports.advanceMillis(200);
    assertThat(rig.asked).containsExactly("000600010002");
    assertThat(rig.awaitReply(master)).isEqualTo("0103020101");
  }

  @Test
  void aMasterThatFloodsGetsOneTurnLikeAnyOther() {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    FakeChannel flood = rig.master();
    IntStream.range(0, 300).forEach(i -> BridgeRig.send(flood, "01 03 0000 0001"));
    assertThat(rig.ask("02 03 0000 0001")).isEqualTo("0203020200");
    assertThat(rig.asked.indexOf("020300000001")).isEqualTo(1);
    rig.ports.advanceMillis(6000);
    assertThat(BridgeRig.replies(flood)).hasSize(300).containsOnly("0103020100", "01830B");
    assertThat(rig.status().detail()).contains("raise queue.timeout");
  }

  @Test
  void aMasterThatDisconnectsLeavesNoWriteAndItsReplyGoesToNobody() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.delayMillis = request -> 300;
    FakeChannel reader = rig.master();
    FakeChannel writer = rig.master();
    BridgeRig.send(reader, "01 03 0001 0001");
    BridgeRig.send(writer, "01 10 0004 0001 02 002A");
    rig.ports.advanceMillis(50);
    reader.vanish();
    writer.vanish();
    assertThat(rig.ask("01 03 0002 0001")).isEqualTo("0103020102");
    assertThat(rig.asked).containsExactly("010300010001", "010300020001");
  }

  @Test
  void anAbsentUnitGives0BAfterEachTimeoutAndDoesNotHoldUpOthers() {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    for (int i = 0; i < 6; i++) {
      long start = rig.ports.now();
      assertThat(rig.ask("09 03 0000 0001")).isEqualTo("09830B");
      assertThat(rig.ask("01 03 0000 0001")).isEqualTo("0103020100");
      assertThat(Duration.ofNanos(rig.ports.now() - start)).isLessThan(Duration.ofMillis(2200));
    }
    assertThat(rig.asked).filteredOn(request -> request.startsWith("09")).hasSize(2);
  }

  @Test
  void aDamagedReplyGives0BAndTheNextRequestDoesNotWait() {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    rig.wire = reply -> Hex.bytes("01 03 02 01 00 00 00");
    long start = rig.ports.now();
    assertThat(rig.ask("01 03 0000 0001")).isEqualTo("01830B");
    rig.wire = reply -> reply;
    assertThat(rig.ask("01 03 0001 0001")).isEqualTo("0103020101");
    assertThat(Duration.ofNanos(rig.ports.now() - start)).isLessThan(Duration.ofMillis(200));
  }

  @Test
  void aWrongTransactionIdNeedsTheLenientHeader() {
    BridgeRig rig = new BridgeRig(Framing.TCP, "late=0ms");
    rig.wire = reply -> ByteBuffer.wrap(reply).put(0, (byte) ~reply[0]).array();
    assertThat(rig.ask("01 03 0000 0001")).isEqualTo("01830B");
    assertThat(rig.status().detail()).contains("set header = lenient");
    rig.configure("header=lenient");
    assertThat(rig.ask("01 04 0000 0001")).isEqualTo("0104020100");
  }

  @Test
  void aLineThatIsDownGives0BAndNothingIsSentWhenItReturns() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.line.vanish();
    assertThat(rig.ask("01 10 0004 0001 02 002A")).isEqualTo("01900B");
    assertThat(rig.status().state()).isEqualTo(Status.State.DOWN);
    FakeChannel again = rig.ports.serial("field");
    rig.ports.advanceMillis(5000);
    assertThat(again.sent()).isEmpty();
  }

  @Test
  void aMasterThatDoesNotSpeakModbusTcpIsDisconnected() {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    FakeChannel master = rig.master();
    master.feed("47 45 54 20 2F 20 48 54 54 50");
    assertThat(master.isOpen()).isFalse();
    assertThat(rig.status().detail()).contains("check the master's framing");
  }

  @Test
  void randomInputNeverBreaksTheReadOnlyRule() {
    Random random = new Random(14);
    ModbusBridgeFuzz fuzz = new ModbusBridgeFuzz();
    List<byte[]> seeds = fuzz.seeds();
    for (int round = 0; round < 300; round++) {
      byte[] input = seeds.get(round % seeds.size()).clone();
      random.ints(3, 0, input.length).forEach(at -> input[at] = (byte) random.nextInt(48));
      fuzz.take(input);
    }
  }
}
