package io.ferrule.modbus.master;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.modbus.Framing;
import io.ferrule.testkit.Hex;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What lines and devices do wrong. The replies for a and b have the same length. */
class ModbusMasterFieldFaultsTest {
  private static final String ROWS =
      "a,holding:1,int16,rw\nb,holding:5,int16,rw\nf,holding:8,int32,w";

  private final ModbusMasterRig rig = new ModbusMasterRig();

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii", "tcp"})
  void aReplyInSlowPiecesIsPutTogether(String framing) {
    rig.replyHandler =
        (request, reply) -> {
          for (int i = 0; i < reply.length; i++) {
            rig.deliver(950 + 40L * i, new byte[] {reply[i]});
          }
        };
    assertThat(rig.add(1, ROWS, "framing=" + framing, "retries=0").read("a")).isEqualTo("1001");
  }

  @ParameterizedTest
  @CsvSource({
    "rtu, 00",
    "rtu, 01 03 F0",
    "rtu, 02 03 02 00 07 BD 86",
    "rtu, 01 41 00 10 50",
    "ascii, 3A 30 FF 0D",
    "tcp, 12 34 00 00 00 F0",
    "tcp, FF FF FF FF FF FF FF"
  })
  void noiseAndOtherSlavesFramesBeforeTheReplyCostNoRetry(String framing, String noise) {
    rig.once(reply -> rig.deliver(5, Hex.bytes(noise + Hex.of(reply))));
    assertThat(rig.add(1, ROWS, "framing=" + framing).read("a")).isEqualTo("1001");
    assertThat(rig.statistic("timeouts") + rig.statistic("no-reply")).isZero();
    assertThat(rig.statistic("bad-frames") + rig.statistic("unfit-replies")).isOne();
  }

  @Test
  void aBadChecksumIsCountedAndRetriedWithoutWaitingOutTheTimeout() {
    rig.once(reply -> rig.deliver(5, Hex.bytes("01 03 02 03 E8 79 3A")));
    rig.add(1, ROWS, "interval=1h").ports.advanceMillis(200);
    assertThat(rig.history("a")).containsExactly("1001");
    assertThat(rig.shown(1, "b")).isEqualTo("1005");
    assertThat(rig.statistic("bad-frames")).isOne();
  }

  @Test
  void dataThatLooksLikeAnExceptionIsData() {
    rig.slave.registers.putAll(Map.of(0, 0x0183, 1, 0x02C0, 2, 0xF100));
    rig.once(
        reply -> {
          rig.deliver(5, Arrays.copyOf(reply, 8));
          rig.deliver(40, Arrays.copyOfRange(reply, 8, reply.length));
        });
    assertThat(rig.add(1, "p,holding:0,uint16,r,3").read("p[0]", "p[1]", "p[2]"))
        .isEqualTo("387 704 61696");
  }

  @Test
  void anEchoThatThePortDoesNotExpectIsNamedAndConfirmsNoWrite() {
    rig.echo();
    assertThat(rig.add(1, ROWS).read("a")).isEqualTo("1001");
    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.driver.status("m1").detail()).contains("set echo = true");
    rig.replyHandler = (request, reply) -> rig.line.feed(request);
    assertThat(rig.write("a", 8).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @ParameterizedTest
  @CsvSource({"baud=9600, 3645", "baud=115200, 1750", "delay=20ms, 23645"})
  void theLineRestsBeforeEachRequest(String key, long micros) {
    List<Long> rests = new ArrayList<>();
    long[] heard = {0};
    rig.replyHandler =
        (request, reply) -> {
          rests.add((rig.ports.now() - heard[0]) / 1000);
          heard[0] = rig.ports.now() + Duration.ofMillis(50).toNanos();
          rig.ports.after(Duration.ofMillis(50), () -> rig.line.feed(reply));
        };
    rig.add(1, ROWS, key).read("a", "b");
    assertThat(rests).hasSize(2).endsWith(micros);
  }

  @ParameterizedTest
  @CsvSource({"rtu, 1100", "rtu, 2500", "rtu, 3900", "ascii, 1500", "tcp, 1500", "tcp, 9000"})
  void aDeviceThatAnswersLateNeverHasAReplyCreditedToAnotherRead(String framing, long delay) {
    rig.slave.delayMillis = delay;
    rig.add(1, ROWS, "interval=500ms", "framing=" + framing).ports.advanceMillis(120_000);
    rig.slave.delayMillis = 5;
    rig.ports.advanceMillis(30_000);
    assertThat(rig.history("a")).containsExactly("1001");
    assertThat(rig.history("b")).containsExactly("1005");
    assertThat(rig.status(1).online()).isTrue();
  }

  @Test
  void aLostReplyHoldsBackOnlyReadsThatLookAlikeAndNoWrite() {
    rig.add(1, ROWS + "\nwide,holding:20,int32", "retries=0");
    rig.once(lost -> {});
    assertThat(rig.read("a")).contains("unit 1: no reply on /dev/field (9600 8N1)");
    rig.slave.asked();
    rig.database.refresh("m1", Duration.ofSeconds(8), "b");
    rig.ports.advanceMillis(1000);
    assertThat(rig.slave.asked()).isEmpty();
    assertThat(rig.write("f", 1)).isEqualTo(WriteResult.CONFIRMED);
    rig.ports.advanceMillis(2100);
    assertThat(rig.shown(1, "b")).isEqualTo("1005");

    rig.once(lost -> {});
    rig.read("a");
    long start = rig.ports.now();
    assertThat(rig.read("wide") + " " + rig.read("b")).isEqualTo("66847741 1005");
    assertThat(Duration.ofNanos(rig.ports.now() - start)).isLessThan(Duration.ofMillis(100));
  }

  @Test
  void aLateConfirmationOrExceptionIsNotTheNextRequests() {
    rig.add(1, ROWS, "retries=0");
    rig.slave.delayMillis = 1200;
    assertThat(rig.write("f", 1).outcome()).isEqualTo(Outcome.UNKNOWN);
    rig.slave.delayMillis = 400;
    rig.slave.instead = request -> "9003";
    assertThat(rig.write("f", 2).outcome()).isEqualTo(Outcome.REJECTED);
    assertThat(rig.statistic("late-replies")).isOne();
  }

  @Test
  void theNextVersionOfTheDriverWatchesForALateReplyToo() {
    rig.add(1, ROWS, "retries=0").once(reply -> rig.deliver(2500, reply));
    rig.read("a");
    rig.swapDriver();
    rig.slave.delayMillis = 900;
    for (int i = 0; i < 3; i++) {
      assertThat(rig.read("b")).isEqualTo("1005");
    }
  }

  @Test
  void threeFailuresMakeADeviceOfflineAndItsStatisticsFollow() {
    rig.add(1, "a,holding:1,int16", "interval=100ms", "timeout=200ms").ports.advanceMillis(650);
    assertThat(rig.status(1)).isEqualTo(new DeviceStatus("m1", true, "", 0, 0));
    rig.slaves.clear();
    rig.finish(() -> Optional.of(rig.status(1)).filter(status -> !status.online()));
    assertThat(rig.statistic("no-reply")).isEqualTo(3);
    assertThat(rig.status(1).failRate()).isEqualTo(30);
    rig.slaves.put(1, rig.slave);
    rig.ports.advanceMillis(15_000);
    assertThat(rig.status(1)).isEqualTo(new DeviceStatus("m1", true, "", 0, 0));
  }

  @Test
  void anHourOfPollsAndAnHourOfProbesLogOnlyTheChangesBetweenThem() {
    PrintStream usual = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      rig.add(1, ROWS, "interval=10s").ports.advanceMillis(3_600_000);
      rig.slaves.clear();
      rig.ports.advanceMillis(3_600_000);
    } finally {
      System.setErr(usual);
    }

    assertThat(log.toString(UTF_8).lines())
        .hasSizeLessThanOrEqualTo(2)
        .last(STRING)
        .contains("m1: offline");
  }

  @Test
  void pollsThatAreDueTooFastDoNotPileUp() {
    rig.slave.delayMillis = 480;
    rig.add(1, "a,holding:1,int16", "interval=100ms").ports.advanceMillis(10_000);
    assertThat(rig.slave.asked()).hasSize(21);
    assertThat(rig.statistic("overruns")).isEqualTo(20);
    assertThat(rig.status(1).updateDelay()).isBetween(0.39, 0.41);
  }

  @Test
  void aDeadDeviceCostsTheOthersOneTimeoutForEachProbe() {
    rig.add(1, "a,holding:1,int16", "interval=0ms").ports.advanceMillis(100);
    rig.slave.asked();
    rig.ports.advanceMillis(55_000);
    int alone = rig.slave.asked().size();
    rig.add(2, ROWS, "interval=0ms").ports.advanceMillis(40_000);
    rig.slave.asked();
    rig.line.sent();
    rig.ports.advanceMillis(55_000);
    assertThat(rig.line.sent()).filteredOn(frame -> frame.startsWith("02")).hasSize(5);
    // Each probe also has its own 8 bytes and gap on the wire, 12 ms.
    assertThat(rig.slave.asked().size())
        .isGreaterThanOrEqualTo(alone * (55_000 - 5 * 1012) / 55_000 - 1);
  }

  @Test
  void aBusyDeviceIsAskedAgainBeforeItsPointsAreAtFault() {
    Iterator<String> replies =
        List.of("8306", "8305", "0302002A", "8306", "8306", "8306").iterator();
    rig.slave.instead = request -> replies.next();
    assertThat(rig.add(1, ROWS).read("a")).isEqualTo("42");
    assertThat(rig.read("a")).contains("exception 06 (device busy)");
    assertThat(rig.status(1).online()).isTrue();
  }

  @Test
  void aGatewayThatCannotReachItsUnitMakesItOffline() {
    rig.slave.instead = request -> "830B";
    assertThat(rig.onTcp().add(1, ROWS).read("a")).contains("failed to respond");
    assertThat(rig.status(1).online()).isFalse();
  }

  @Test
  void aConnectionOnWhichNothingAnswersIsMadeAgainButNotForOneDeadUnit() {
    rig.onTcp().add(1, ROWS, "interval=1s").add(2, ROWS, "interval=1s").ports.advanceMillis(90_000);
    assertThat(rig.line.isOpen()).isTrue();
    rig.slaves.clear();
    rig.ports.advanceMillis(40_000);
    assertThat(rig.line.isOpen()).isFalse();
  }

  @Test
  void aPulledAdapterMakesTheDeviceOfflineUntilItIsBack() {
    rig.add(1, ROWS, "interval=1s").once(reply -> rig.line.vanish());
    rig.ports.advanceMillis(3000);
    assertThat(rig.status(1).online()).isFalse();
    rig.replug(ports -> ports.serial("field")).ports.advanceMillis(4000);
    assertThat(rig.status(1).online()).isTrue();
  }

  @Property(seed = "1", tries = 300)
  void noMishapsGiveAWrongValueOrASecondWrite(
      @ForAll Framing framing,
      @ForAll @Size(max = 20) List<@IntRange(max = 6) Integer> mishaps,
      @ForAll @Size(min = 1, max = 12) byte[] noise) {
    ModbusMasterRig own =
        new ModbusMasterRig().add(1, ROWS, "framing=" + framing, "interval=300ms");
    Iterator<Integer> next = mishaps.iterator();
    long[] busyUntil = {own.ports.now()};
    own.replyHandler =
        (request, reply) -> {
          int mishap = next.hasNext() ? next.next() : 0;
          byte[] bytes =
              switch (mishap) {
                case 1 -> noise;
                case 2 -> Hex.bytes(Hex.of(noise) + Hex.of(reply));
                case 3 -> Arrays.copyOf(reply, framing == Framing.TCP ? 1 : reply.length / 2);
                default -> reply;
              };
          // Like any real device, it answers in order.
          long wait =
              Math.max(mishap == 4 ? 1700 : 30, (busyUntil[0] - own.ports.now()) / 1_000_000 + 9);
          busyUntil[0] = own.ports.now() + wait * 1_000_000;
          own.ports.after(Duration.ofMillis(wait), () -> own.line.feed(bytes));
        };
    for (int round = 0; round < 4; round++) {
      own.ports.advanceMillis(1500);
      own.write("f", round);
    }
    while (next.hasNext()) {
      own.ports.advanceMillis(1000);
    }
    own.ports.advanceMillis(20_000);
    assertThat(own.history("a")).containsExactly("1001");
    assertThat(own.history("b")).containsExactly("1005");
    assertThat(own.slave.writes()).doesNotHaveDuplicates();
  }
}
