package io.ferrule.points;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Samples;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.TestBus;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WriteTest {
  private final Rig rig = new Rig();

  @BeforeEach
  void declare() {
    rig.declare(
        "d",
        Rig.polled("a"),
        limited("limited", 30),
        Rig.polled(Rig.info("fixed", ValueType.INTEGER, Access.READ)),
        Rig.polled(Rig.info("on", ValueType.BOOL, Access.WRITE)),
        Rig.polled(Rig.info("text", ValueType.TEXT, Access.WRITE)),
        Rig.polled(
            new PointInfo(
                "mode",
                ValueType.INTEGER,
                Access.WRITE,
                "",
                "",
                "",
                "",
                null,
                null,
                List.of("Off", "On"))));
    rig.declare("e", Rig.polled("a"));
  }

  @Test
  void successMeansThatTheDeviceConfirmedIt() {
    rig.reply("d", Rig.good("a", 1));
    PendingWrite write = rig.write("d/a", 5);
    assertThat(write.accepted()).isTrue();
    assertThat(Rig.outcome(write)).isNull();
    assertThat(rig.lastWrite().writes()).containsExactly(new Write("a", Value.of(5)));
    rig.answer(Outcome.CONFIRMED);
    assertThat(Rig.outcome(write)).isEqualTo(Outcome.CONFIRMED);
    assertThat(rig.shown("d/a")).isEqualTo("GOOD 1");
  }

  static Stream<Write> badValues() {
    return Stream.of(
        new Write("d/limited", Value.of(30.000001)),
        new Write("d/limited", Value.of(4)),
        new Write("d/limited", Value.of(Double.NaN)),
        new Write("d/limited", Value.of(Double.POSITIVE_INFINITY)),
        new Write("d/limited", Value.of("20")),
        new Write("d/a", Value.of(1.5)),
        new Write("d/a", Value.of(1e30)),
        new Write("d/a", null),
        new Write("d/on", Value.of(2)),
        new Write("d/text", Value.of(1)),
        new Write("d/mode", Value.of(0)),
        new Write("d/mode", Value.of(3)));
  }

  @ParameterizedTest
  @MethodSource("badValues")
  void oneBadValueKeepsAllFromBeingSent(Write bad) {
    PendingWrite write = rig.write(new Write("e/a", Value.of(1)), bad);
    assertThat(write.accepted()).isFalse();
    assertThat(Rig.outcome(write)).isEqualTo(Outcome.BAD_VALUE);
    assertThat(Rig.reason(write)).startsWith(bad.point());
    assertThat(rig.writeRequests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"d/fixed", "d/online", "d/none", "none"})
  void onlyAWritablePointIsWritten(String point) {
    assertThat(Rig.outcome(rig.write(point, 1))).isEqualTo(Outcome.NOT_WRITABLE);
    assertThat(rig.writeRequests()).isEmpty();
  }

  @Test
  void theDriverGetsEachValueInItsPointsOwnType() {
    rig.write(
        new Write("d/on", Value.of(1.0)),
        new Write("d/a", Value.of(true)),
        new Write("d/limited", Value.of(30)),
        new Write("d/a", Value.ofUnsigned(-2)));
    assertThat(rig.lastWrite().writes())
        .extracting(Write::value)
        .containsExactly(Value.of(true), Value.of(1), Value.of(30.0), Value.ofUnsigned(-2));
  }

  @Test
  void aWaitingWriteOutlivesItsDriverAndIsClaimedOnce() {
    rig.write("d/a", 1);
    rig.write("d/a", 2);
    List<WriteRequest> first = rig.writeRequests();
    rig.bus.clear();
    assertThat(rig.database.claim(first.get(0).id())).isTrue();
    declare();
    assertThat(rig.writeRequests()).containsExactly(first.get(1));
    assertThat(rig.database.claim(first.get(0).id())).isFalse();
    assertThat(rig.database.claim(first.get(1).id())).isTrue();
    assertThat(rig.database.claim(first.get(1).id())).isFalse();
  }

  @Test
  void aWriteFromBeforeARestartCannotBeClaimedAfterIt() {
    rig.write("d/a", 1);
    Rig next = new Rig();
    next.declare("d", Rig.polled("a"));
    next.write("d/a", 2);
    assertThat(next.database.claim(rig.lastWrite().id())).isFalse();
  }

  @Test
  void aWriteIsNeverSentAfterItsDeadline() {
    rig.offline("d");
    PendingWrite write = rig.write("d/a", 1);
    rig.pass(Rig.WITHIN);
    assertThat(Rig.outcome(write)).isEqualTo(Outcome.NOT_SENT);
    assertThat(Rig.reason(write)).isEqualTo("d could not be reached in time: no reply");
    assertThat(rig.database.claim(rig.lastWrite().id())).isFalse();
  }

  @Test
  void theDeadlineHoldsEvenIfTheTimerIsLate() {
    AtomicLong now = new AtomicLong();
    TestBus bus = new TestBus();
    try (Database untimed = new Database(bus, now::get, rig)) {
      bus.send(Rig.declaration("d", "1", false, Rig.polled("a")));
      untimed.write(List.of(new Write("d/a", Value.of(1))), "scada", Duration.ofNanos(10));
      now.set(10);
      assertThat(untimed.claim(bus.sent(WriteRequest.class).get(0).id())).isFalse();
    }
  }

  @Test
  void aClaimedWriteMayEndLateAndIsUnknownIfItNeverDoes() {
    PendingWrite late = rig.write("d/a", 1);
    PendingWrite lost = rig.write("d/a", 2);
    rig.writeRequests().forEach(request -> rig.database.claim(request.id()));
    rig.pass(Rig.WITHIN.plusSeconds(29));
    rig.done(rig.writeRequests().get(0), Outcome.CONFIRMED);
    rig.pass(Duration.ofSeconds(1));
    assertThat(Rig.outcome(late)).isEqualTo(Outcome.CONFIRMED);
    assertThat(Rig.outcome(lost)).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void aConfirmationWithoutAClaimCountsForNothing() {
    PendingWrite write = rig.write("d/a", 1);
    rig.done(rig.lastWrite(), Outcome.CONFIRMED);
    assertThat(Rig.outcome(write)).isNull();
  }

  @Test
  void aWriteCanBeWithdrawnOnlyBeforeItIsClaimed() {
    PendingWrite early = rig.write("d/a", 1);
    assertThat(early.withdraw()).isTrue();
    assertThat(Rig.outcome(early)).isEqualTo(Outcome.NOT_SENT);
    assertThat(rig.database.claim(rig.lastWrite().id())).isFalse();
    PendingWrite late = rig.write("d/a", 2);
    rig.database.claim(rig.lastWrite().id());
    assertThat(late.withdraw()).isFalse();
    assertThat(Rig.outcome(late)).isNull();
  }

  @Test
  void devicesAreWrittenInTheOrderGivenAndAFailureStopsTheRest() {
    PendingWrite write =
        rig.write(
            new Write("d/a", Value.of(1)),
            new Write("e/a", Value.of(2)),
            new Write("d/a", Value.of(3)));
    assertThat(rig.writeRequests()).hasSize(1);
    rig.answer(Outcome.CONFIRMED);
    assertThat(write.withdraw()).isFalse();
    rig.answer(Outcome.NOT_SENT);
    assertThat(rig.writeRequests()).extracting(WriteRequest::device).containsExactly("d", "e");
    assertThat(Rig.outcome(write)).isEqualTo(Outcome.REJECTED);
    assertThat(Rig.reason(write)).startsWith("1 of 3 values were written, then:");
  }

  @Test
  void aWaitingWriteIsDroppedWhenItsLimitsOrItsBoxChange() {
    PendingWrite beyond = rig.write("d/limited", 25);
    PendingWrite elsewhere = rig.write("e/a", 1);
    rig.declare("d", limited("limited", 20));
    rig.bus.send(Rig.declaration("e", "2", false, Rig.polled("a")));
    assertThat(List.of(beyond, elsewhere)).extracting(Rig::outcome).containsOnly(Outcome.NOT_SENT);
    assertThat(rig.writeRequests())
        .hasSize(2)
        .noneMatch(request -> rig.database.claim(request.id()));
  }

  @Test
  void aReadBegunBeforeAWriteDoesNotOverwriteIt() {
    long askedAt = rig.now();
    rig.pass(Duration.ofMillis(1));
    rig.write("d/a", 2);
    rig.answer(Outcome.CONFIRMED);
    rig.reply("d", Rig.good("a", 2));
    rig.bus.send(
        new Samples("d", askedAt, rig.now(), List.of(Rig.good("a", 1), Rig.good("fixed", 9))));
    assertThat(rig.shown("d/a")).isEqualTo("GOOD 2");
    assertThat(rig.shown("d/fixed")).isEqualTo("GOOD 9");
  }

  @Test
  void aFullQueueRefusesVisiblyAndSparesOtherDevices() {
    assertThat(IntStream.range(0, 64)).allMatch(n -> rig.write("d/a", n).accepted());
    assertThat(Rig.outcome(rig.write("d/a", 0))).isEqualTo(Outcome.BUSY);
    assertThat(rig.write("e/a", 0).accepted()).isTrue();
    rig.pass(Rig.WITHIN);
    assertThat(rig.write("d/a", 0).accepted()).isTrue();
  }

  @Test
  void stoppingEndsEveryWriteAndLeavesNoSubscription() {
    PendingWrite waiting = rig.write("d/a", 1);
    PendingWrite sent = rig.write("d/a", 2);
    rig.database.claim(rig.lastWrite().id());
    rig.database.close();
    assertThat(List.of(waiting, sent, rig.write("d/a", 3)))
        .extracting(Rig::outcome)
        .containsExactly(Outcome.NOT_SENT, Outcome.UNKNOWN, Outcome.NOT_SENT);
    assertThat(rig.bus.subscriptions()).isZero();
  }

  @Test
  void eachWriteIsLoggedWithItsOriginOnOneLine() {
    rig.write(new Write("d/text", Value.of("a\nb")), new Write("d/on", Value.of(true)));
    rig.answer(Outcome.UNKNOWN);
    rig.write("d/fixed", 1);
    assertThat(rig.log)
        .containsExactly(
            "write from scada: d/text = \"a?b\", d/on = true: unknown: so says the driver",
            "write from scada: d/fixed = 1: not writable: d/fixed is read-only");
  }

  @Test
  void repeatsAreCountedInTheLog() {
    for (int value : new int[] {1, 1, 1, 2, 1, 1}) {
      rig.write("d/a", value);
      rig.answer(Outcome.CONFIRMED);
    }
    rig.pass(Duration.ofSeconds(601));
    assertThat(rig.log)
        .containsExactly(
            "write from scada: d/a = 1: confirmed",
            "write from scada: d/a = 1: confirmed (2 more like this)",
            "write from scada: d/a = 2: confirmed",
            "write from scada: d/a = 1: confirmed",
            "write from scada: d/a = 1: confirmed (1 more like this)");
  }

  @Property(seed = "2", tries = 200)
  void whateverHappensAWriteIsClaimedAtMostOnceAndItsOutcomeIsTrue(@ForAll long seed) {
    Random random = new Random(seed);
    Rig own = new Rig();
    own.declare("d", Rig.polled("a"));
    List<PendingWrite> writes = new ArrayList<>(List.of(own.write("d/a", 0)));
    Map<Value, WriteRequest> claimed = new HashMap<>();
    for (int step = 0; step < 60; step++) {
      WriteRequest heard = own.writeRequests().get(random.nextInt(own.writeRequests().size()));
      switch (random.nextInt(7)) {
        case 0, 1 -> writes.add(own.write("d/a", writes.size()));
        case 2 ->
            own.bus.send(
                Rig.declaration("d", random.nextInt(5) == 0 ? "2" : "1", false, Rig.polled("a")));
        case 3 -> own.pass(Duration.ofSeconds(random.nextInt(4)));
        case 4 -> writes.get(random.nextInt(writes.size())).withdraw();
        case 5 -> own.done(heard, Outcome.CONFIRMED);
        default -> {
          if (own.database.claim(heard.id())) {
            assertThat(heard.deadline() - own.now()).isPositive();
            assertThat(claimed.put(heard.writes().get(0).value(), heard)).isNull();
          }
        }
      }
    }
    own.pass(Duration.ofMinutes(1));
    for (int index = 0; index < writes.size(); index++) {
      assertThat(Rig.outcome(writes.get(index)))
          .isIn(
              claimed.containsKey(Value.of(index))
                  ? List.of(Outcome.CONFIRMED, Outcome.UNKNOWN)
                  : List.of(Outcome.NOT_SENT));
    }
    assertThat(own.log).hasSameSizeAs(writes);
  }

  private static Declaration.Point limited(String name, int max) {
    return Rig.polled(
        new PointInfo(
            name,
            ValueType.REAL,
            Access.READ_WRITE,
            "",
            "",
            "",
            "",
            BigDecimal.valueOf(5),
            BigDecimal.valueOf(max),
            List.of()));
  }
}
