package io.ferrule.modbus.master;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Field faults in each framing. The other tests try them only in RTU. */
class ModbusMasterEachFramingTest {
  private static final String ROWS = "a,holding:1,int16,rw\nb,holding:5,int16,rw";

  private final ModbusMasterRig rig = new ModbusMasterRig();

  private ModbusMasterRig add(String framing, String rows, String... keys) {
    if (framing.equals("tcp")) {
      rig.onTcp();
    }
    Stream<String> all = Stream.concat(Stream.of("framing=" + framing), Stream.of(keys));
    return rig.add(1, rows, all.toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "tcp"})
  void aLineThatGoesInTheMiddleOfAReplyMakesTheDeviceOfflineUntilItIsBack(String framing) {
    add(framing, ROWS, "interval=1s")
        .once(
            reply -> {
              rig.deliver(1, Arrays.copyOf(reply, 9));
              rig.ports.after(Duration.ofMillis(60), rig.line::vanish);
            });
    rig.ports.advanceMillis(4000);
    assertThat(rig.status(1).online()).isFalse();

    rig.slave.registers.put(1, 7);
    rig.replug(ports -> framing.equals("tcp") ? ports.outgoing("field") : ports.serial("field"));
    rig.ports.advanceMillis(5000);
    assertThat(rig.shown(1, "a") + " " + rig.shown(1, "b")).isEqualTo("7 1005");
  }

  @Test
  void anAsciiEchoConfirmsNoWrite() {
    rig.echo();
    assertThat(add("ascii", ROWS).read("a")).isEqualTo("1001");

    rig.replyHandler = (request, reply) -> rig.line.feed(request);
    assertThat(rig.write("a", 8).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @ParameterizedTest
  @CsvSource({
    ":01030203E80E, bad-frames",
    ":0203020007F2, unfit-replies",
    ":014100BE, unfit-replies"
  })
  void aBadOrForeignAsciiFrameIsCountedAndIsNoValue(String frame, String statistic) {
    rig.once(
        reply -> {
          rig.deliver(5, (frame + "\r\n").getBytes(US_ASCII));
          rig.deliver(30, reply);
        });

    assertThat(add("ascii", ROWS).read("a")).isEqualTo("1001");
    assertThat(rig.history("a")).containsExactly("1001");
    assertThat(rig.statistic(statistic)).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "tcp"})
  void theDelayIsKeptAfterEachReply(String framing) {
    List<Long> rests = new ArrayList<>();
    long[] heard = {0};
    rig.replyHandler =
        (request, reply) -> {
          rests.add((rig.ports.now() - heard[0]) / 1_000_000);
          heard[0] = rig.ports.now() + Duration.ofMillis(50).toNanos();
          rig.ports.after(Duration.ofMillis(50), () -> rig.line.feed(reply));
        };

    add(framing, ROWS, "delay=20ms").read("a", "b");

    assertThat(rests).hasSize(2);
    assertThat(rests.get(1)).isBetween(20L, 25L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "tcp"})
  void aDeadUnitIsProbedRarelyWhileItsNeighbourIsPolled(String framing) {
    add(framing, "a,holding:1,int16", "interval=2s")
        .add(2, ROWS, "framing=" + framing, "interval=2s")
        .ports
        .advanceMillis(60_000);
    rig.slave.asked();
    rig.line.sent();

    rig.ports.advanceMillis(60_000);

    int answered = rig.slave.asked().size();
    assertThat(answered).isBetween(29, 31);
    assertThat(rig.line.sent().size() - answered).isBetween(5, 6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "tcp"})
  void aMissingRegisterFaultsOnlyItsPointAndNoLimitCutsAValue(String framing) {
    rig.slave.missing.add(3);
    add(framing, "p,holding:0,uint32,r,4", "interval=1h", "max.registers=5");
    rig.ports.advanceMillis(2000);

    assertThat(rig.slave.asked())
        .containsExactlyInAnyOrder("0300000004", "0300000002", "0300020002", "0300040004");
    assertThat(rig.shown(1, "p[0]")).isEqualTo("65537001");
    assertThat(rig.shown(1, "p[1]")).contains("exception 02");
    assertThat(rig.shown(1, "p[3]")).isEqualTo("65930223");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "tcp"})
  void aFloatIsWrittenWholeAfterThePollInFlightAndIsReadBack(String framing) {
    rig.slave.delayMillis = 500;
    add(framing, "p,holding:0,float32,rw,,,,,CDAB", "interval=1h").ports.advanceMillis(100);

    rig.writeTo(1, new Write("p", Value.of(123.456)));
    rig.ports.advanceMillis(1000);

    assertThat(rig.slave.asked).containsExactly("0300000002", "100000000204E97942F6", "0300000002");
    assertThat(rig.shown(1, "p")).isEqualTo("123.456");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "tcp"})
  void pollsThatAreDueTooFastDoNotPileUp(String framing) {
    rig.slave.delayMillis = 500;
    add(framing, "a,holding:1,int16", "interval=100ms").ports.advanceMillis(10_000);
    assertThat(rig.statistic("overruns")).isGreaterThan(15);
    rig.slave.delayMillis = 5;
    rig.ports.advanceMillis(600);
    rig.slave.asked();

    rig.ports.advanceMillis(2000);

    assertThat(rig.slave.asked()).hasSizeBetween(19, 21);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii", "tcp"})
  void aLeastIntervalSparesTheDevice(String framing) {
    add(framing, "p,holding:1,int16,rw,,,,,,10s");

    assertThat(rig.write("p", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.write("p", 8).outcome()).isEqualTo(Outcome.BUSY);
    rig.ports.advanceMillis(10_000);
    assertThat(rig.write("p", 9)).isEqualTo(WriteResult.CONFIRMED);

    assertThat(rig.slave.writes()).containsExactly("0600010007", "0600010009");
  }
}
