package io.ferrule.modbus.slave.session;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.modbus.slave.ModbusSlaveRig;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Logs;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Field faults in both serial framings. The other tests try them only in one. */
class RtuAndAsciiSessionTest {
  private static final String TABLE =
      "point,address,type,access,order\nd/f,holding:0,float32,rw,CDAB";
  private static final String READ = "01 03 0000 0002";
  private static final String ONE_AND_A_HALF = "01 03 04 0000 3FC0";

  private final ModbusSlaveRig rig = new ModbusSlaveRig();
  private FakeChannel line = rig.ports.serial("line");
  private String framing = "";

  private void serve(String chosen, String turnaround) {
    framing = chosen;
    rig.serve(TABLE, "framing=" + chosen, "turnaround=" + turnaround);
    rig.points.answerWrites(WriteResult.CONFIRMED);
  }

  private String frame(String unitAndPdu) {
    if (framing.equals("rtu")) {
      return ModbusSlaveRig.rtu(unitAndPdu);
    }
    int sum = 0;
    for (byte each : Hex.bytes(unitAndPdu)) {
      sum -= each;
    }
    return Hex.of(
        ":%s%02X\r\n".formatted(unitAndPdu.replace(" ", ""), sum & 0xFF).getBytes(US_ASCII));
  }

  private void answers(String request, String reply) {
    rig.ports.advanceMillis(200);
    assertThat(rig.exchange(line, frame(request))).containsExactly(frame(reply));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii"})
  void aFloatKeepsItsWordOrderBothWaysAndHalfOfItIsRefused(String chosen) {
    serve(chosen, "0ms");
    rig.points.set("d/f", Value.of(123.456));

    answers(READ, "01 03 04 E979 42F6");
    answers("01 06 0001 42F6", "01 86 02");
    answers("01 10 0000 0002 04 E979 42F6", "01 10 0000 0002");

    assertThat(rig.written()).containsExactly("d/f=123.456");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii"})
  void nothingIsServedBeforeTheFirstPollOrOfADeadDevice(String chosen) {
    serve(chosen, "0ms");

    rig.points.set("d/f", null, Quality.WAITING);
    answers(READ, "01 83 0B");
    rig.points.set("d/f", Value.of(1.5));
    answers(READ, ONE_AND_A_HALF);
    rig.points.set("d/f", Value.of(1.5), Quality.OFFLINE);
    answers(READ, "01 83 0B");
  }

  @Test
  void anAsciiReplyKeepsTheTurnaround() {
    serve("ascii", "20ms");

    line.feed(frame(READ));
    rig.ports.advanceMillis(19);
    assertThat(line.sent()).isEmpty();
    rig.ports.advanceMillis(1);
    assertThat(line.sent()).containsExactly(frame(ONE_AND_A_HALF));
  }

  @Test
  void aDamagedAsciiWriteIsCountedAndAnUnknownFunctionRefused() {
    serve("ascii", "0ms");

    assertThat(rig.exchange(line, frame("01 10 0000 0002 04 E979 42F6").replace("45 39", "45 38")))
        .isEmpty();
    answers("01 41 01 02", "01 C1 01");
    answers(READ, ONE_AND_A_HALF);

    assertThat(rig.status().figures()).containsEntry("bad-frames", 1L);
    assertThat(rig.written()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii"})
  void theHalvesOfAWriteOnEitherSideOfAPulledAdapterAreNotJoined(String chosen) {
    serve(chosen, "0ms");
    String write = frame("01 10 0000 0002 04 E979 42F6");

    line.feed(write.substring(0, 15));
    line.vanish();
    line = rig.ports.serial("line");
    line.feed(write.substring(15));

    answers(READ, ONE_AND_A_HALF);
    assertThat(rig.written()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii"})
  void tenMinutesOfQueriesAndNoiseLogNoMoreThanTheFirstOfThem(String chosen) {
    serve(chosen, "0ms");
    Runnable second =
        () -> {
          line.feed("F8 00 78");
          answers(READ, ONE_AND_A_HALF);
          rig.ports.advanceMillis(795);
        };
    second.run();

    assertThat(Logs.during(() -> IntStream.range(0, 600).forEach(each -> second.run()))).isEmpty();
  }
}
