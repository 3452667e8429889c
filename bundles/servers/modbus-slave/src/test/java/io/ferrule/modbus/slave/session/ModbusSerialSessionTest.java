package io.ferrule.modbus.slave.session;

import static io.ferrule.api.point.WriteResult.CONFIRMED;
import static io.ferrule.modbus.slave.ModbusSlaveRig.rtu;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.modbus.slave.ModbusSlaveRig;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

public class ModbusSerialSessionTest {
  public static final String READ = "01 03 00 00 00 01 84 0A";
  public static final String REPLY = "01 03 02 12 34 B5 33";
  public static final String WRITE = "01 06 00 00 00 05 49 C9";

  private final ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);
  private final FakeChannel line = rig.ports.serial("line");

  @ParameterizedTest
  @CsvSource({"3.5chars, 3645", "20ms, 19999"})
  void theReplyKeepsTheTurnaround(String turnaround, int tooEarlyMicros) {
    rig.serve(ModbusSlaveRig.TABLE, "turnaround=" + turnaround);
    line.feed(READ);
    rig.ports.advance(Duration.ofNanos(1000L * tooEarlyMicros));
    assertThat(line.sent()).isEmpty();
    rig.ports.advance(Duration.ofNanos(1000));
    assertThat(line.sent()).containsExactly(REPLY);
  }

  @Test
  void withNoTurnaroundTheReplyIsImmediate() {
    rig.serve(ModbusSlaveRig.TABLE, "turnaround=0ms");
    line.feed(READ);
    assertThat(line.sent()).containsExactly(REPLY);
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 60, 300})
  void aFrameMayComeInPieces(int millisApart) {
    for (byte each : Hex.bytes(READ)) {
      line.feed(new byte[] {each});
      rig.ports.advanceMillis(millisApart);
    }
    assertThat(line.sent()).containsExactly(REPLY);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4, 200})
  void otherSlavesTrafficIsSkippedWhetherOrNotTheyAnswer(int millisApart) {
    for (String frame :
        new String[] {
          "02 03 0000 0004",
          "02 03 08 " + WRITE,
          "03 03 0000 0001",
          "04 10 0000 0004 08 " + WRITE,
          "04 10 0000 0004",
          "05 01 0000 0008",
          "05 81 02",
          "06 04 0000 0001"
        }) {
      line.feed(rtu(frame));
      rig.ports.advanceMillis(millisApart);
    }
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
    assertThat(rig.written()).isEmpty();
    assertThat(line.dropped()).isEmpty();
  }

  @Test
  void aWriteInsideAnotherSlavesDamagedReplyIsNotObeyed() {
    line.feed("02 03 08 " + WRITE + " 00 00");
    rig.ports.advanceMillis(2000);
    assertThat(rig.written()).isEmpty();
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
  }

  @ParameterizedTest
  @CsvSource({
    "00, 0",
    "FF FF, 0",
    "01 06 00 00 00 05 49 C8, 10",
    "01 03 00, 10",
    "01 10 00 00 00 7B F6 01, 200",
    "55 AA 13 37 00 FE 80, 0"
  })
  void noiseIsCountedAndTheNextRequestIsAnswered(String noise, int millisBefore) {
    line.feed(noise);
    rig.ports.advanceMillis(millisBefore);
    line.feed(READ);
    rig.ports.advanceMillis(110);
    assertThat(line.sent()).containsExactly(REPLY);
    assertThat(rig.written()).isEmpty();
    assertThat(rig.status().figures()).containsEntry("bad-frames", 1L);
  }

  @Test
  void anUnknownFunctionIsRefusedIfItIsForUs() {
    assertThat(rig.exchange(line, rtu("02 41 01 02"))).isEmpty();
    assertThat(rig.exchange(line, rtu("01 41 01 02"))).containsExactly("01 C1 01 B0 50");
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
  }

  @Test
  void nothingButNoiseSuggestsTheBaudRate() {
    line.feed("F8 00 78 80 FE");
    rig.ports.advanceMillis(1000);
    assertThat(rig.status().detail()).contains("baud rate");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSlaveNeverAnswersItsOwnEcho(boolean readFirst) {
    rig.points.answerWrites(CONFIRMED);
    echo();
    line.feed(readFirst ? READ : WRITE);
    rig.ports.advanceMillis(50);
    line.feed(readFirst ? WRITE : READ);
    rig.ports.advanceMillis(3000);
    assertThat(line.sent()).containsExactlyInAnyOrder(REPLY, WRITE);
    assertThat(rig.written()).hasSize(1);
    assertThat(rig.status().detail()).contains("echo = true");
  }

  @Test
  void aFrameThatCrossesAWritesReplyDoesNotTurnItsEchoIntoAWrite() {
    learnOfTheEcho();
    line.feed(WRITE);
    rig.ports.advanceMillis(5);
    line.feed("02 03 00 00 00 01 84 39");
    rig.ports.advanceMillis(3000);
    assertThat(line.sent()).containsExactly(WRITE);
    assertThat(rig.written()).containsExactly("d/a=5");
  }

  @Test
  void oneLostEchoDoesNotTurnTheNextIntoAWrite() {
    learnOfTheEcho();
    line.onSend(frame -> {});
    rig.exchange(line, READ);
    echo();
    line.feed(WRITE);
    rig.ports.advanceMillis(3000);
    assertThat(line.sent()).containsExactly(WRITE);
    assertThat(rig.written()).containsExactly("d/a=5");
  }

  @Test
  void aLineWhoseEchoesStayAwayIsBelievedToHaveNone() {
    learnOfTheEcho();
    line.onSend(frame -> {});
    for (int i = 0; i < 3; i++) {
      rig.exchange(line, READ);
    }
    assertThat(rig.exchange(line, WRITE)).containsExactly(WRITE);
    assertThat(rig.exchange(line, WRITE)).containsExactly(WRITE);
    assertThat(rig.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void onALineKnownNotToEchoTheSameWriteCanFollowAtOnce() {
    rig.points.answerWrites(CONFIRMED);
    rig.exchange(line, READ);
    assertThat(rig.exchange(line, WRITE)).containsExactly(WRITE);
    assertThat(rig.exchange(line, WRITE)).containsExactly(WRITE);
    assertThat(rig.written()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"02 03 00 00 00 01 84 39", "02 03 00 00 00 01 00 00", "02 03 00 00"})
  void anAnswerIsDroppedOnceTheMasterHasMovedOn(String next) {
    rig.points.onDemand("d/a");
    rig.exchange(line, READ);
    rig.ports.advanceMillis(500);
    line.feed(next);
    rig.points.refreshes().get(0).end();
    rig.ports.advanceMillis(3000);
    assertThat(line.sent()).isEmpty();
  }

  @Test
  void aRepeatedQuerySharesTheExchangeAndGetsOneAnswer() {
    rig.points.onDemand("d/a");
    rig.exchange(line, READ);
    rig.ports.advanceMillis(1000);
    rig.exchange(line, READ);
    assertThat(rig.points.refreshes()).hasSize(1);
    rig.points.refreshes().get(0).end();
    assertThat(line.sent()).containsExactly(REPLY);
  }

  @Test
  void aRetriedWriteThatIsStillUnderWayGoesOnce() {
    rig.exchange(line, WRITE);
    rig.write(0).markSent();
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
    rig.exchange(line, WRITE);
    rig.write(0).end(CONFIRMED);
    assertThat(line.sent()).containsExactly(WRITE);
    assertThat(rig.written()).hasSize(1);
  }

  @Test
  void aBroadcastWritesEachUnitsPointsOnceAndIsNeverAnswered() {
    rig.serveAs("t", "point,address,type,access\nd/b,40001,uint16,rw", "unit=2");
    rig.serveAs("u", ModbusSlaveRig.TABLE, "unit=3").points.answerWrites(CONFIRMED);
    assertThat(rig.exchange(line, rtu("00 06 0000 0005"))).isEmpty();
    assertThat(rig.exchange(line, rtu("00 03 0000 0001"))).isEmpty();
    assertThat(rig.exchange(line, rtu("00 06 0063 0001"))).isEmpty();
    assertThat(rig.written()).containsExactly("d/a=5", "d/b=5");
    assertThat(rig.exchange(line, rtu("02 03 0000 0001"))).containsExactly(rtu("02 03 02 0007"));
  }

  @ParameterizedTest
  @CsvSource({
    "00 10 0000 0002 04 0005 0006, d/a=5 d/b=6, d/y=6",
    "00 16 0007 FFFC 0003, d/c=true, d/x=true"
  })
  void aBroadcastWritesAPointOnceThoughItsUnitsShareNoOther(
      String broadcast, String first, String second) {
    String columns = "point,address,type,access,bit\nd/a,holding:0,uint16,rw\n";
    String shared = columns + "d/c,holding:7,bool,rw,0\n";
    rig.serve(shared + "d/b,holding:1,uint16,rw").points.answerWrites(CONFIRMED);
    rig.serveAs("t", shared + "d/y,holding:1,uint16,rw\nd/x,holding:7,bool,rw,1", "unit=2");
    assertThat(rig.exchange(line, rtu(broadcast))).isEmpty();
    assertThat(rig.written()).containsExactly(first, second);
  }

  @Test
  void asciiIsServedAfterNoiseAndABadChecksum() {
    rig.serve(ModbusSlaveRig.TABLE, "framing=ascii");
    line.feed("x:0103:010300000001FA\r\n:010300000001FB\r\n".getBytes(US_ASCII));
    rig.ports.advanceMillis(5);
    assertThat(line.sent()).containsExactly(Hex.of(":0103021234B4\r\n".getBytes(US_ASCII)));
  }

  @Test
  void anAdapterThatComesBackIsServedAgain() {
    line.feed("01 03 00");
    line.vanish();
    assertThat(rig.status().state()).isEqualTo(Status.State.DOWN);
    assertThat(rig.exchange(rig.ports.serial("line"), READ)).containsExactly(REPLY);
    assertThat(rig.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void anAsciiWriteInSlowPiecesGoesOnceAmidOtherSlavesFramesAndItsOwnEcho() {
    rig.serve(ModbusSlaveRig.TABLE, "framing=ascii").points.answerWrites(CONFIRMED);
    echo();
    String write = ":010600000005F4\r\n";
    line.feed(":020300000001FA\r\n:0203021234B3\r\n:030300000001F9\r\n".getBytes(US_ASCII));
    for (byte each : write.getBytes(US_ASCII)) {
      rig.ports.advanceMillis(500);
      line.feed(new byte[] {each});
    }
    rig.ports.advanceMillis(3000);
    assertThat(line.sent()).containsExactly(Hex.of(write.getBytes(US_ASCII)));
    assertThat(rig.written()).containsExactly("d/a=5");
  }

  private void echo() {
    line.onSend(frame -> rig.ports.after(Duration.ofMillis(16), () -> line.feed(frame)));
  }

  private void learnOfTheEcho() {
    rig.points.answerWrites(CONFIRMED);
    echo();
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
    rig.ports.advanceMillis(50);
  }
}
