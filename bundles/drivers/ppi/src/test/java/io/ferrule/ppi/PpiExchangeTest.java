package io.ferrule.ppi;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The link layer, and what goes wrong on it. VW2 holds 515 and VW4 holds 1029. */
class PpiExchangeTest {
  private static final String ROWS = "a,VW2,uint16,rw\nb,VW4,uint16,rw";
  private static final Predicate<byte[]> ACK = answer -> answer.length == 1;
  private static final Predicate<byte[]> REPLY = answer -> answer[0] == 0x68;

  private final PpiFixture rig = new PpiFixture().add(2, ROWS);

  @BeforeEach
  void negotiate() {
    assertThat(rig.read("b")).isEqualTo("1029");
    assertThat(rig.plc.jobs)
        .containsExactly("F0 00 00 01 00 01 00 F0", "04 01 12 0A 10 02 00 02 00 01 84 00 00 20");
    rig.forget();
  }

  @Test
  void eachPollAfterNotReadyFlipsTheCountBit() {
    rig.plc.notReadyPolls = 3;
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.controls).containsExactly("6C", "5C", "7C", "5C", "7C");
    assertThat(rig.line.sent()).contains("10 02 00 5C 5E 16", "10 02 00 7C 7E 16");
  }

  @Test
  void aLostReplyIsAskedForWithTheSameCountBit() {
    rig.once(REPLY, lost -> {});
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.controls).containsExactly("6C", "5C", "5C");
  }

  @Test
  void aDamagedReplyIsCountedAndAskedForAgain() {
    rig.once(
        REPLY,
        reply -> {
          reply[reply.length - 3] = (byte) 0xE5;
          rig.deliver(3, reply);
        });
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.controls).containsExactly("6C", "5C", "5C");
    assertThat(figures()).containsEntry("bad-frames", 1L);
  }

  @Test
  void aReplyInSlowPiecesIsPutTogether() {
    rig.delivery =
        (asked, answer) -> {
          for (int at = 0; at < answer.length; at += 4) {
            rig.deliver(
                3 + 8L * at, Arrays.copyOfRange(answer, at, Math.min(at + 4, answer.length)));
          }
        };
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.controls).containsExactly("6C", "5C");
  }

  @Test
  void anUncollectedReplyIsThrownAwayAndTheRequestSentAgain() {
    rig.plc.holdsReply("32 03 0000 0000 0002 0006 0000 04 01 FF 04 0010 DEAD");
    rig.swapDriver();
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.controls).containsExactly("6C", "5C", "6C", "5C", "6C", "5C");
    assertThat(figures()).containsEntry("discarded-replies", 1L);
  }

  @Test
  void aClippedAcknowledgementCountsAsOne() {
    rig.once(ACK, ack -> rig.deliver(3, Hex.bytes("F9")));
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(figures()).containsEntry("clipped-acks", 1L);
  }

  @Test
  void anEchoWithE5InItsDataIsNoAcknowledgement() {
    rig.delivery =
        (asked, answer) -> {
          rig.deliver(0, asked);
          rig.deliver(30, answer);
        };
    assertThat(rig.write("a", Value.of(0xE5E5))).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.controls).containsExactly("6C", "5C");
    assertThat(rig.driver.status("plc2").detail()).isEmpty();
  }

  @Test
  void foreignFramesAreSkippedWithAWarningThatPasses() {
    rig.once(
        REPLY, reply -> rig.deliver(3, Hex.bytes("DC 01 01 10 05 01 49 4F 16" + Hex.of(reply))));
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.driver.status("plc2").detail()).contains("second master", "address 1");
    rig.ports.advanceMillis(61_000);
    rig.read("a");
    assertThat(rig.driver.status("plc2").state()).isEqualTo(Status.State.OK);
  }

  @Test
  void aPlcThatIsNeverReadyIsGivenUpAfterTheTimeout() {
    rig.plc.notReadyPolls = Integer.MAX_VALUE;
    long start = rig.ports.now();
    assertThat(rig.read("a")).contains("no reply ready within 1s", "raise timeout");
    assertThat(Duration.ofNanos(rig.ports.now() - start).toMillis()).isBetween(1000L, 1200L);
    rig.plc.notReadyPolls = 0;
    assertThat(rig.read("b")).isEqualTo("1029");
    assertThat(rig.shown(2, "a")).isEqualTo("never read");
  }

  @Test
  void aLateReplyIsNeverCreditedToTheNextRead() {
    rig.delivery = (asked, answer) -> rig.deliver(REPLY.test(answer) ? 1200 : 3, answer);
    assertThat(rig.read("a")).contains("no reply");
    rig.delivery = (asked, answer) -> rig.deliver(120, answer);
    for (int i = 0; i < 3; i++) {
      assertThat(rig.read("b")).isNotEqualTo("515");
    }
    assertThat(rig.read("b")).isEqualTo("1029");
  }

  @Test
  void aSilentPlcGoesOfflineAndNegotiatesAnewWhenItReturns() {
    rig.plcs.clear();
    for (int i = 0; i < 3; i++) {
      assertThat(rig.read("a")).contains("no reply on /dev/field", "check power");
    }
    assertThat(rig.database.status("plc2").orElseThrow().online()).isFalse();
    rig.plcs.put(2, rig.plc);
    assertThat(rig.read("a")).isEqualTo("515");
    assertThat(rig.plc.jobs.get(0)).startsWith("F0");
    assertThat(rig.database.status("plc2").orElseThrow().online()).isTrue();
  }

  @Test
  void aPulledAdapterEndsTheExchangeAndAnotherConnectionCarriesOn() {
    rig.once(REPLY, reply -> rig.line.vanish());
    assertThat(rig.read("a")).contains("closed");
    rig.plugIn(rig.ports.outgoing("field"));
    assertThat(rig.read("a")).isEqualTo("515");
  }

  @Test
  void aDeadStationCostsItsNeighbourOneTimeoutForEachProbe() {
    rig.add(2, ROWS, "interval=0ms").add(3, ROWS, "interval=0ms");
    rig.ports.advanceMillis(30_000);
    rig.line.sent();
    rig.ports.advanceMillis(32_000);
    List<String> sent = rig.line.sent();
    assertThat(sent).filteredOn(frame -> frame.contains(" 68 03 00 6C")).hasSize(3);
    assertThat(sent).filteredOn(frame -> frame.contains(" 68 02 00 6C")).hasSizeGreaterThan(400);
    rig.plcs.put(3, new FakePlc(3));
    rig.ports.advanceMillis(11_000);
    assertThat(rig.shown(3, "b")).isEqualTo("1029");
  }

  @Test
  void theLineRestsBeforeEachFrame() {
    List<Long> rests = rig.recordGaps();
    rig.add(2, ROWS, "gap=0ms").read("a");
    assertThat(rests).hasSize(4).allMatch(rest -> rest >= 3 * rig.line.characterTime());
  }

  @Test
  void aWriteWhoseAcknowledgementIsLostRunsOnceAndIsConfirmed() {
    rig.once(ACK, lost -> {});
    assertThat(rig.write("a", Value.of(7))).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.controls).containsExactly("6C", "5C");
  }

  @Test
  void aWriteWithoutItsReplyIsUnknownAndNotRepeated() {
    rig.plc.notReadyPolls = Integer.MAX_VALUE;
    assertThat(rig.write("a", Value.of(7)).outcome()).isEqualTo(Outcome.UNKNOWN);
    rig.plc.notReadyPolls = 0;
    assertThat(rig.read("a")).isEqualTo("7");
    assertThat(rig.plc.writes()).hasSize(1);
  }

  @Test
  void aSwapWaitsForTheWriteUnderWay() {
    rig.plc.notReadyPolls = 20;
    long id = rig.database.write("plc2", Duration.ofSeconds(5), new Write("a", Value.of(7)));
    rig.ports.advanceMillis(100);
    rig.swapDriver();
    assertThat(rig.database.writeResult(id)).contains(WriteResult.CONFIRMED);
    assertThat(rig.plc.writes()).hasSize(1);
    assertThat(rig.ports.leases("field")).isOne();
  }

  @Test
  void aSwapThatAbandonsAReadLeavesNoReplyForTheNextDriver() {
    rig.add(2, ROWS, "timeout=20s").read("b");
    rig.plc.notReadyPolls = Integer.MAX_VALUE;
    rig.database.refresh("plc2", Duration.ofSeconds(30), "a");
    rig.ports.advanceMillis(100);
    rig.swapDriver();
    rig.plc.notReadyPolls = 0;
    rig.ports.advanceMillis(10_000);
    assertThat(rig.read("b")).isEqualTo("1029");
    assertThat(rig.shown(2, "a")).isEqualTo("never read");
  }

  @Test
  void pollsThatAreDueTooFastDoNotPileUp() {
    rig.delivery = (asked, answer) -> rig.deliver(200, answer);
    rig.add(2, ROWS, "interval=200ms").ports.advanceMillis(20_000);
    assertThat(figures().get("overruns")).isGreaterThan(30);
    rig.delivery = rig::promptly;
    rig.ports.advanceMillis(1000);
    rig.forget();
    rig.ports.advanceMillis(10_000);
    assertThat(rig.plc.jobs).hasSizeBetween(49, 51);
  }

  @Test
  void aPollInFlightIsOverBeforeAWriteBeginsAndAReadBackFollows() {
    rig.delivery = (asked, answer) -> rig.deliver(200, answer);
    rig.add(2, ROWS, "interval=1h").ports.advanceMillis(700);
    assertThat(rig.shown(2, "a")).isEqualTo("never read");
    assertThat(rig.write("a", Value.of(7))).isEqualTo(WriteResult.CONFIRMED);
    rig.ports.advanceMillis(1000);
    assertThat(rig.plc.jobs)
        .map(job -> job.substring(0, 2))
        .containsExactly("F0", "04", "05", "04");
    assertThat(rig.shown(2, "a")).isEqualTo("7");
  }

  private Map<String, Long> figures() {
    return rig.driver.status("plc2").figures();
  }
}
