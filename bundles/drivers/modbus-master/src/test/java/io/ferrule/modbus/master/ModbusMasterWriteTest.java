package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusMasterWriteTest {
  private static final String BIT = "p,holding:1,bool,rw,,4";
  private static final String VERIFIED = "p,holding:1,int16,rw,,,yes";

  private final ModbusMasterRig rig = new ModbusMasterRig();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "coil:9,bool,w | base=0 | 0 | 0500090000",
        "coil:9,bool,w | coil.function=15 | 1 | 0F000900010101",
        "holding:9,int16,w | base=0 | -2 | 060009FFFE",
        "holding:9,int16,w | register.function=16 | -2 | 100009000102FFFE",
        "holding:9,uint64,w | base=1 | 5 | 1000080004080000000000000005",
        "holding:1,bool,w,,4 | base=0 | 1 | 160001FFEF0010",
        "holding:1,uint8,w,,8-11 | base=0 | 5 | 160001F0FF0500",
        "holding:1,bool,w,,0 | bit.function=read-write | 0 | 0300010001 06000103E8",
        "holding:1,uint32,w,,16 | base=0 | 0 | 0300010002 10000100020403E803EA"
      })
  void keysAndTypeChooseTheFunction(String row, String key, long value, String requests) {
    addAndRead("p," + row, key);
    assertThat(rig.write("p", value)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.slave.asked).containsExactly(requests.split(" ", -1));
  }

  @Test
  void aFloatIsOneRequestInItsWordOrderBothWays() {
    rig.add(1, "p,holding:0,float32,rw,,,,,CDAB").writeTo(1, new Write("p", Value.of(123.456)));
    assertThat(rig.slave.asked).containsExactly("100000000204E97942F6");
    assertThat(rig.read("p")).isEqualTo("123.456");
    assertThat(rig.database.sample("m1", "p").orElseThrow().raw()).isEqualTo("E9 79 42 F6");
  }

  @Test
  void neighboursAreNeverMergedAndOneBadValueStopsThemAll() {
    addAndRead("p,holding:0,int16,w,2");
    Write first = new Write("p[0]", Value.of(1));
    assertThat(rig.writeTo(1, first, new Write("p[1]", Value.of(99_999))).outcome())
        .isEqualTo(Outcome.BAD_VALUE);
    rig.writeTo(1, first, new Write("p[1]", Value.of(2)));
    assertThat(rig.slave.asked).containsExactly("0600000001", "0600010002");
  }

  @Test
  void aDeviceWithoutFunction22HasItsRegisterReadFirstFromThenOn() {
    addAndRead(BIT);
    rig.slave.instead = request -> request.startsWith("16") ? "9601" : null;
    assertThat(rig.write("p", 1)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.slave.asked()).containsExactly("160001FFEF0010", "0300010001", "06000103F9");
    rig.slave.registers.put(1, 0x8011);
    rig.write("p", 0);
    assertThat(rig.slave.asked()).containsExactly("0300010001", "0600018001");
  }

  @Test
  void aBitIsNotWrittenIfItsNeighboursCannotBeReadInTime() {
    rig.add(1, BIT, "bit.function=read-write", "timeout=10s");
    rig.slave.missing.add(1);
    assertThat(rig.write("p", 1).reason()).contains("other bits could not be read", "02");
    rig.slave.missing.clear();
    rig.slave.delayMillis = 6000;
    assertThat(rig.write("p", 1)).isEqualTo(new WriteResult(Outcome.NOT_SENT, "its time ran out"));
    assertThat(rig.slave.writes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "8603, REJECTED, illegal data value",
    "8606, REJECTED, device busy",
    "8605, UNKNOWN, acknowledge",
    "860A, NOT_SENT, path unavailable",
    "860B, UNKNOWN, failed to respond",
    "0600010008, UNKNOWN, 'the device answered 8, not 7'",
    "'', UNKNOWN, no reply"
  })
  void onlyItsOwnEchoConfirmsAWriteAndNothingRepeatsIt(String reply, Outcome outcome, String why) {
    rig.slave.instead = request -> request.startsWith("06") ? reply : null;
    WriteResult result = rig.add(1, VERIFIED, "interval=1s").write("p", 7);
    rig.ports.advanceMillis(30_000);
    assertThat(result.outcome()).isEqualTo(outcome);
    assertThat(result.reason()).contains(why);
    assertThat(rig.slave.writes()).containsExactly("0600010007");
  }

  @Test
  void aWriteWaitsForAtMostTheExchangeUnderWay() {
    for (int unit = 1; unit <= 5; unit++) {
      rig.slaves.put(unit, rig.slave);
      rig.add(unit, "p,holding:0,int16,rw,300", "interval=0ms");
    }
    long[] sentAt = {0};
    rig.replyHandler =
        (request, reply) -> {
          sentAt[0] = request[1] == 6 ? rig.ports.now() : sentAt[0];
          rig.replyNormally(request, reply);
        };
    for (int wait = 1; wait < 1500; wait += 13) {
      rig.ports.advanceMillis(wait);
      long askedAt = rig.ports.now();
      rig.write("p[0]", 7);
      // The longest read, with the slave's delay and a gap on either side, takes 287 ms.
      assertThat(Duration.ofNanos(sentAt[0] - askedAt).toMillis()).isBetween(0L, 287L);
    }
  }

  @Test
  void aDeviceThatIsWrittenMoreOftenThanTheLineIsScannedIsStillReadInEachScan() {
    for (int unit = 1; unit <= 10; unit++) {
      rig.slaves.putIfAbsent(unit, new ScriptedSlave());
      rig.add(unit, "p,holding:0,int16,r,100\nw,holding:200,int16,w", "interval=0ms");
    }
    for (int write = 0; write < 20; write++) {
      rig.ports.advanceMillis(1500);
      rig.write("w", write);
    }
    int neighbour = rig.slaves.get(5).asked.size();
    assertThat(rig.slave.asked)
        .filteredOn("0300000064"::equals)
        .hasSizeBetween(neighbour - 1, neighbour + 1);
  }

  @Test
  void aRowMayAskForChangesOnly() {
    rig.add(1, "p,holding:1,int16,rw,,,,,,on-change", "interval=1s");
    for (long value : new long[] {7, 7, 7, 8}) {
      assertThat(rig.write("p", value)).isEqualTo(WriteResult.CONFIRMED);
      rig.ports.advanceMillis(1000);
    }
    assertThat(rig.slave.writes()).containsExactly("0600010007", "0600010008");
  }

  @Test
  void onChangeStillSparesABitAfterAnotherBitOfItsRegisterWasWritten() {
    rig.add(1, "a,holding:1,bool,w,,0,,,,on-change\nb,holding:1,bool,w,,1");
    for (String point : new String[] {"a", "b", "a"}) {
      rig.write(point, 1);
    }
    assertThat(rig.slave.writes()).containsExactly("160001FFFE0001", "160001FFFD0002");
  }

  @Test
  void aPollInFlightIsOverBeforeAWriteBeginsAndAReadBackFollows() {
    rig.slave.delayMillis = 500;
    rig.add(1, "p,holding:1,int16,rw", "interval=1h").ports.advanceMillis(100);
    rig.write("p", 7);
    rig.ports.advanceMillis(1000);
    assertThat(rig.slave.asked).containsExactly("0300010001", "0600010007", "0300010001");
    assertThat(rig.shown(1, "p")).isEqualTo("7");
  }

  @Test
  void aVerifiedWriteThatHoldsIsWrittenOnceThoughItWasRounded() {
    addAndRead("name,address,type,access,scale,verify\np,holding:1,int16,rw,0.1,yes");
    rig.writeTo(1, new Write("p", Value.of(21.57)));
    rig.ports.advanceMillis(30_000);
    assertThat(rig.slave.asked).containsExactly("06000100D8", "0300010001");
    assertThat(rig.shown(1, "p")).isEqualTo("21.6");
  }

  @Test
  void aReadBackThatDiffersMarksThePointAndWritesAgainEverMoreRarely() {
    rig.slave.instead = request -> request.startsWith("06") ? request : null;
    rig.add(1, VERIFIED, "interval=100ms").write("p", 7);
    rig.ports.advanceMillis(30_000);
    assertThat(rig.shown(1, "p")).isEqualTo("7 was written, but the device holds 1001");
    assertThat(rig.slave.writes()).as("at 0, 0, 1, 3, 7, 15 and 25 s").hasSize(7);
    rig.slave.instead = request -> null;
    rig.ports.advanceMillis(30_000);
    assertThat(rig.shown(1, "p")).isEqualTo("7");
    assertThat(rig.statistic("writes-repeated")).isEqualTo(7);
  }

  @Test
  void aToleratedMismatchStaysGoodAndIsWrittenOnceInEachOfflineInterval() {
    rig.slave.instead = request -> request.startsWith("06") ? request : null;
    rig.add(1, "p,holding:1,int16,rw,,,tolerate", "interval=100ms").write("p", 7);
    rig.ports.advanceMillis(25_000);
    assertThat(rig.shown(1, "p")).isEqualTo("1001");
    assertThat(rig.slave.writes()).hasSize(3);
  }

  @Test
  void aNewerWriteEndsTheOldOnesClaimEvenIfItIsRefused() {
    rig.add(1, VERIFIED, "interval=1s").write("p", 7);
    rig.slave.instead = request -> request.equals("0600010008") ? "8603" : null;
    rig.write("p", 8);
    rig.slave.registers.clear();
    rig.ports.advanceMillis(30_000);
    assertThat(rig.slave.writes()).containsExactly("0600010007", "0600010008");
  }

  @Test
  void aNewerWriteEndsTheOldOnesClaimEvenIfItCannotBeSent() {
    rig.add(1, VERIFIED, "interval=1s").write("p", 7);
    rig.line.vanish();
    assertThat(rig.write("p", 0).outcome()).isEqualTo(Outcome.NOT_SENT);
    rig.slave.registers.clear();
    rig.replug(ports -> ports.serial("field")).ports.advanceMillis(30_000);

    assertThat(rig.slave.writes()).containsExactly("0600010007");
    assertThat(rig.shown(1, "p")).isEqualTo("1001");
  }

  @Test
  void aNewerWriteThatExpiresBehindTheOldOneEndsItsClaimToo() {
    rig.add(1, VERIFIED, "interval=1s").ports.advanceMillis(100);
    rig.slave.delayMillis = 800;
    rig.database.write("m1", Duration.ofSeconds(5), new Write("p", Value.of(7)));
    rig.database.write("m1", Duration.ofMillis(300), new Write("p", Value.of(0)));
    rig.ports.advanceMillis(5000);
    rig.slave.registers.clear();
    rig.ports.advanceMillis(30_000);

    assertThat(rig.slave.writes()).containsExactly("0600010007");
  }

  @Test
  void aWriteThatIsSparedAsUnchangedKeepsTheClaim() {
    rig.add(1, VERIFIED + ",,,on-change", "interval=1s").write("p", 7);
    rig.write("p", 7);
    rig.slave.registers.clear();
    rig.ports.advanceMillis(30_000);

    assertThat(rig.slave.writes()).containsExactly("0600010007", "0600010007");
  }

  @Test
  void aSwapFinishesTheWriteUnderWayAndNeverRepeatsIt() {
    rig.add(1, VERIFIED, "interval=1s").ports.advanceMillis(100);
    rig.slave.delayMillis = 500;
    long id = rig.database.write("m1", Duration.ofSeconds(5), new Write("p", Value.of(7)));
    rig.ports.advanceMillis(100);
    rig.swapDriver();
    rig.slave.registers.clear();
    rig.ports.advanceMillis(30_000);
    assertThat(rig.database.writeResult(id)).contains(WriteResult.CONFIRMED);
    assertThat(rig.slave.writes()).hasSize(1);
    assertThat(rig.ports.leases("field")).isOne();
  }

  /** Once a read has shown that the line does not echo, a write needs none ahead of it. */
  private void addAndRead(String rows, String... keys) {
    rig.add(1, rows + "\nother,input:1,int16", keys).read("other");
    rig.slave.asked();
  }
}
