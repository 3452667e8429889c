package io.ferrule.points.database;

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

class WriteQueueTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void declare() {
    fixture.declare(
        "d",
        DatabaseFixture.polled("a"),
        limited("limited", 30),
        DatabaseFixture.polled(DatabaseFixture.info("fixed", ValueType.INTEGER, Access.READ)),
        DatabaseFixture.polled(DatabaseFixture.info("on", ValueType.BOOL, Access.WRITE)),
        DatabaseFixture.polled(DatabaseFixture.info("text", ValueType.TEXT, Access.WRITE)),
        DatabaseFixture.polled(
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
    fixture.declare("e", DatabaseFixture.polled("a"));
  }

  @Test
  void successMeansThatTheDeviceConfirmedIt() {
    fixture.reply("d", DatabaseFixture.good("a", 1));
    PendingWrite write = fixture.write("d/a", 5);
    assertThat(write.accepted()).isTrue();
    assertThat(DatabaseFixture.outcome(write)).isNull();
    assertThat(fixture.lastWrite().writes()).containsExactly(new Write("a", Value.of(5)));
    fixture.answer(Outcome.CONFIRMED);
    assertThat(DatabaseFixture.outcome(write)).isEqualTo(Outcome.CONFIRMED);
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 1");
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
    PendingWrite write = fixture.write(new Write("e/a", Value.of(1)), bad);
    assertThat(write.accepted()).isFalse();
    assertThat(DatabaseFixture.outcome(write)).isEqualTo(Outcome.BAD_VALUE);
    assertThat(DatabaseFixture.reason(write)).startsWith(bad.point());
    assertThat(fixture.writeRequests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"d/fixed", "d/online", "d/none", "none"})
  void onlyAWritablePointIsWritten(String point) {
    assertThat(DatabaseFixture.outcome(fixture.write(point, 1))).isEqualTo(Outcome.NOT_WRITABLE);
    assertThat(fixture.writeRequests()).isEmpty();
  }

  @Test
  void theDriverGetsEachValueInItsPointsOwnType() {
    fixture.write(
        new Write("d/on", Value.of(1.0)),
        new Write("d/a", Value.of(true)),
        new Write("d/limited", Value.of(30)),
        new Write("d/a", Value.ofUnsigned(-2)));
    assertThat(fixture.lastWrite().writes())
        .extracting(Write::value)
        .containsExactly(Value.of(true), Value.of(1), Value.of(30.0), Value.ofUnsigned(-2));
  }

  @Test
  void aWaitingWriteOutlivesItsDriverAndIsClaimedOnce() {
    fixture.write("d/a", 1);
    fixture.write("d/a", 2);
    List<WriteRequest> first = fixture.writeRequests();
    fixture.bus.clear();
    assertThat(fixture.database.claim(first.get(0).id())).isTrue();
    declare();
    assertThat(fixture.writeRequests()).containsExactly(first.get(1));
    assertThat(fixture.database.claim(first.get(0).id())).isFalse();
    assertThat(fixture.database.claim(first.get(1).id())).isTrue();
    assertThat(fixture.database.claim(first.get(1).id())).isFalse();
  }

  @Test
  void aWriteFromBeforeARestartCannotBeClaimedAfterIt() {
    fixture.write("d/a", 1);
    DatabaseFixture next = new DatabaseFixture();
    next.declare("d", DatabaseFixture.polled("a"));
    next.write("d/a", 2);
    assertThat(next.database.claim(fixture.lastWrite().id())).isFalse();
  }

  @Test
  void aWriteIsNeverSentAfterItsDeadline() {
    fixture.offline("d");
    PendingWrite write = fixture.write("d/a", 1);
    fixture.pass(DatabaseFixture.WITHIN);
    assertThat(DatabaseFixture.outcome(write)).isEqualTo(Outcome.NOT_SENT);
    assertThat(DatabaseFixture.reason(write)).isEqualTo("d could not be reached in time: no reply");
    assertThat(fixture.database.claim(fixture.lastWrite().id())).isFalse();
  }

  @Test
  void theDeadlineHoldsEvenIfTheTimerIsLate() {
    AtomicLong now = new AtomicLong();
    TestBus bus = new TestBus();
    try (PointDatabase untimed = new PointDatabase(bus, now::get, fixture)) {
      bus.send(DatabaseFixture.declaration("d", "1", false, DatabaseFixture.polled("a")));
      untimed.write(List.of(new Write("d/a", Value.of(1))), "scada", Duration.ofNanos(10));
      now.set(10);
      assertThat(untimed.claim(bus.sent(WriteRequest.class).get(0).id())).isFalse();
    }
  }

  @Test
  void aClaimedWriteMayEndLateAndIsUnknownIfItNeverDoes() {
    PendingWrite late = fixture.write("d/a", 1);
    PendingWrite lost = fixture.write("d/a", 2);
    fixture.writeRequests().forEach(request -> fixture.database.claim(request.id()));
    fixture.pass(DatabaseFixture.WITHIN.plusSeconds(29));
    fixture.done(fixture.writeRequests().get(0), Outcome.CONFIRMED);
    fixture.pass(Duration.ofSeconds(1));
    assertThat(DatabaseFixture.outcome(late)).isEqualTo(Outcome.CONFIRMED);
    assertThat(DatabaseFixture.outcome(lost)).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void aConfirmationWithoutAClaimCountsForNothing() {
    PendingWrite write = fixture.write("d/a", 1);
    fixture.done(fixture.lastWrite(), Outcome.CONFIRMED);
    assertThat(DatabaseFixture.outcome(write)).isNull();
  }

  @Test
  void aWriteCanBeWithdrawnOnlyBeforeItIsClaimed() {
    PendingWrite early = fixture.write("d/a", 1);
    assertThat(early.withdraw()).isTrue();
    assertThat(DatabaseFixture.outcome(early)).isEqualTo(Outcome.NOT_SENT);
    assertThat(fixture.database.claim(fixture.lastWrite().id())).isFalse();
    PendingWrite late = fixture.write("d/a", 2);
    fixture.database.claim(fixture.lastWrite().id());
    assertThat(late.withdraw()).isFalse();
    assertThat(DatabaseFixture.outcome(late)).isNull();
  }

  @Test
  void devicesAreWrittenInTheOrderGivenAndAFailureStopsTheRest() {
    PendingWrite write =
        fixture.write(
            new Write("d/a", Value.of(1)),
            new Write("e/a", Value.of(2)),
            new Write("d/a", Value.of(3)));
    assertThat(fixture.writeRequests()).hasSize(1);
    fixture.answer(Outcome.CONFIRMED);
    assertThat(write.withdraw()).isFalse();
    fixture.answer(Outcome.NOT_SENT);
    assertThat(fixture.writeRequests()).extracting(WriteRequest::device).containsExactly("d", "e");
    assertThat(DatabaseFixture.outcome(write)).isEqualTo(Outcome.REJECTED);
    assertThat(DatabaseFixture.reason(write)).startsWith("1 of 3 values were written, then:");
  }

  @Test
  void aWaitingWriteIsDroppedWhenItsLimitsOrItsDeviceChange() {
    PendingWrite beyond = fixture.write("d/limited", 25);
    PendingWrite elsewhere = fixture.write("e/a", 1);
    fixture.declare("d", limited("limited", 20));
    fixture.bus.send(DatabaseFixture.declaration("e", "2", false, DatabaseFixture.polled("a")));
    assertThat(List.of(beyond, elsewhere))
        .extracting(DatabaseFixture::outcome)
        .containsOnly(Outcome.NOT_SENT);
    assertThat(fixture.writeRequests())
        .hasSize(2)
        .noneMatch(request -> fixture.database.claim(request.id()));
  }

  @Test
  void aReadBegunBeforeAWriteDoesNotOverwriteIt() {
    long askedAt = fixture.now();
    fixture.pass(Duration.ofMillis(1));
    fixture.write("d/a", 2);
    fixture.answer(Outcome.CONFIRMED);
    fixture.reply("d", DatabaseFixture.good("a", 2));
    fixture.bus.send(
        new Samples(
            "d",
            askedAt,
            fixture.now(),
            List.of(DatabaseFixture.good("a", 1), DatabaseFixture.good("fixed", 9))));
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 2");
    assertThat(fixture.shown("d/fixed")).isEqualTo("GOOD 9");
  }

  @Test
  void aFullQueueRefusesVisiblyAndSparesOtherDevices() {
    assertThat(IntStream.range(0, 64)).allMatch(n -> fixture.write("d/a", n).accepted());
    assertThat(DatabaseFixture.outcome(fixture.write("d/a", 0))).isEqualTo(Outcome.BUSY);
    assertThat(fixture.write("e/a", 0).accepted()).isTrue();
    fixture.pass(DatabaseFixture.WITHIN);
    assertThat(fixture.write("d/a", 0).accepted()).isTrue();
  }

  @Test
  void stoppingEndsEveryWriteAndLeavesNoSubscription() {
    PendingWrite waiting = fixture.write("d/a", 1);
    PendingWrite sent = fixture.write("d/a", 2);
    fixture.database.claim(fixture.lastWrite().id());
    fixture.database.close();
    assertThat(List.of(waiting, sent, fixture.write("d/a", 3)))
        .extracting(DatabaseFixture::outcome)
        .containsExactly(Outcome.NOT_SENT, Outcome.UNKNOWN, Outcome.NOT_SENT);
    assertThat(fixture.bus.subscriptions()).isZero();
  }

  @Test
  void eachWriteIsLoggedWithItsOriginOnOneLine() {
    fixture.write(new Write("d/text", Value.of("a\nb")), new Write("d/on", Value.of(true)));
    fixture.answer(Outcome.UNKNOWN);
    fixture.write("d/fixed", 1);
    assertThat(fixture.log)
        .containsExactly(
            "write from scada: d/text = \"a?b\", d/on = true: unknown: so says the driver",
            "write from scada: d/fixed = 1: not writable: d/fixed is read-only");
  }

  @Test
  void repeatsAreCountedInTheLog() {
    for (int value : new int[] {1, 1, 1, 2, 1, 1}) {
      fixture.write("d/a", value);
      fixture.answer(Outcome.CONFIRMED);
    }
    fixture.pass(Duration.ofSeconds(601));
    assertThat(fixture.log)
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
    DatabaseFixture own = new DatabaseFixture();
    own.declare("d", DatabaseFixture.polled("a"));
    List<PendingWrite> writes = new ArrayList<>(List.of(own.write("d/a", 0)));
    Map<Value, WriteRequest> claimed = new HashMap<>();
    for (int step = 0; step < 60; step++) {
      WriteRequest heard = own.writeRequests().get(random.nextInt(own.writeRequests().size()));
      switch (random.nextInt(7)) {
        case 0, 1 -> writes.add(own.write("d/a", writes.size()));
        case 2 ->
            own.bus.send(
                DatabaseFixture.declaration(
                    "d", random.nextInt(5) == 0 ? "2" : "1", false, DatabaseFixture.polled("a")));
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
      assertThat(DatabaseFixture.outcome(writes.get(index)))
          .isIn(
              claimed.containsKey(Value.of(index))
                  ? List.of(Outcome.CONFIRMED, Outcome.UNKNOWN)
                  : List.of(Outcome.NOT_SENT));
    }
    assertThat(own.log).hasSameSizeAs(writes);
  }

  private static Declaration.Point limited(String name, int max) {
    return DatabaseFixture.polled(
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
