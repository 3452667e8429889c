package io.ferrule.polling.write;

import static io.ferrule.polling.PollingFixture.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.WriteLimit;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.PollingFixture;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DeviceWriteQueueTest {
  private final PollingFixture bench = new PollingFixture();

  @Test
  void aWriteWaitsOnlyForTheExchangeUnderWayAndIsReadBack() {
    bench.start("two", "abcdefgh").start("three", "a").start("one", "abcde");
    assertThat(bench.after(10)).containsExactly("two?abcd");
    long write = bench.write("e", 5);

    assertThat(bench.after(500)).startsWith("one!e=5").contains("one?e");
    assertThat(bench.outcome(write)).isEqualTo(Outcome.CONFIRMED);
  }

  @Test
  void aReadThatIsDueWaitsForFourWritesAndNoMore() {
    bench.start("one", "a").after(10);
    for (int value = 1; value <= 10; value++) {
      bench.write("a", value);
    }

    // The first write makes its own read-back due.
    assertThat(bench.after(500))
        .startsWith("one!a=1", "one!a=2", "one!a=3", "one!a=4", "one!a=5", "one?a", "one!a=6");
  }

  @Test
  void anUnansweredWriteIsNotRepeatedAndItsOutcomeIsUnknown() {
    bench.start("one", "a", "interval=demand").answer = request -> PollingFixture.SILENCE;
    long write = bench.write("a", 5);

    assertThat(bench.after(5000)).containsExactly("one!a=5");
    assertThat(bench.outcome(write)).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void aWriteThatIsWithdrawnOrPastItsDeadlineIsNeverSent() {
    bench.delay = Duration.ofMillis(150);
    bench.start("one", "a", "interval=60s").after(10);
    bench.database.withdraw(bench.write("a", 1));
    bench.database.write("one", Duration.ofMillis(100), new Write("a", Value.of(2)));

    assertThat(bench.after(5000)).isEmpty();
  }

  @Test
  void aFailurePartWayStopsTheRestAndSaysHowFarItGot() {
    bench.start("one", "abc", "interval=demand").answer =
        request -> request.contains("b") ? "no;" : "ok;";
    long write = bench.database.write("one", SECOND, one("a"), one("b"), one("c"));

    assertThat(bench.after(500)).containsExactly("one!a=1", "one!b=1");
    assertThat(bench.database.writeResult(write))
        .contains(new WriteResult(Outcome.REJECTED, "1 of 3 values were written, then: no"));
  }

  @Test
  void theRestOfARequestIsNotSentAfterItsDeadline() {
    bench.delay = Duration.ofMillis(150);
    bench.start("one", "ab", "interval=demand");
    long write = bench.database.write("one", Duration.ofMillis(100), one("a"), one("b"));

    assertThat(bench.after(500)).containsExactly("one!a=1");
    assertThat(bench.outcome(write)).isEqualTo(Outcome.REJECTED);
  }

  @Test
  void acrossASwapEachWriteHappensExactlyOnce() {
    bench.delay = Duration.ofMillis(150);
    bench.start("one", "abc", "interval=demand");
    long underWay = bench.database.write("one", SECOND, one("a"), one("b"));
    long waiting = bench.database.write("one", Duration.ofSeconds(60), one("c"));
    bench.ports.advanceMillis(10);

    bench.swapDriver();
    bench.database.bus().sent(WriteRequest.class).forEach(bench.database.bus()::send);

    assertThat(bench.after(1000)).containsExactly("one!a=1", "one!b=1", "one!c=1");
    assertThat(bench.outcome(underWay)).isEqualTo(Outcome.CONFIRMED);
    assertThat(bench.outcome(waiting)).isEqualTo(Outcome.CONFIRMED);
  }

  @Test
  void aWriteWaitsOutAShortLossOfThePortButNotALongOne() {
    bench.start("one", "a", "interval=demand").line.vanish();
    long brief = bench.write("a", 1);
    bench.after(300);
    bench.plugIn();
    bench.after(100);
    assertThat(bench.outcome(brief)).isEqualTo(Outcome.CONFIRMED);

    bench.line.vanish();
    bench.after(1500);
    assertThat(bench.outcome(bench.write("a", 2))).isEqualTo(Outcome.NOT_SENT);
    bench.plugIn();
    assertThat(bench.after(100)).isEmpty();
  }

  @Test
  void onChangeSparesARepeatUntilTheDeviceIsSeenToDiffer() {
    startWith(new WriteLimit(true, Duration.ZERO));
    bench.write("a", 7);
    bench.after(100);
    long repeat = bench.write("a", 7);
    assertThat(bench.after(100)).isEmpty();
    assertThat(bench.outcome(repeat)).isEqualTo(Outcome.CONFIRMED);

    bench.answer = request -> request.contains("!") ? "ok;" : "8;";
    bench.after(1000);
    bench.write("a", 7);
    assertThat(bench.after(100)).contains("one!a=7");
  }

  @Test
  void aLeastIntervalRefusesAnotherValueUntilItIsOver() {
    startWith(new WriteLimit(false, Duration.ofSeconds(10)));
    bench.write("a", 7);
    bench.after(100);
    long early = bench.write("a", 8);
    assertThat(bench.after(10_000)).noneMatch(request -> request.contains("!"));
    assertThat(bench.outcome(early)).isEqualTo(Outcome.BUSY);

    bench.write("a", 8);
    assertThat(bench.after(100)).contains("one!a=8");
  }

  @Test
  void refusesVisiblyBeyondItsLimit() {
    bench.start("one", "a", "interval=demand");
    long last = 0;
    for (int i = 0; i <= DeviceWriteQueue.MOST_WAITING; i++) {
      last = bench.write("a", i);
    }

    assertThat(bench.outcome(last)).isEqualTo(Outcome.BUSY);
  }

  private void startWith(WriteLimit limit) {
    FieldPoint<String> point =
        new FieldPoint<>(PollingFixture.point("a").info(), "a", Optional.empty(), limit);
    bench.start("one", List.of(point)).after(100);
  }

  private static Write one(String point) {
    return new Write(point, Value.of(1));
  }
}
