package io.ferrule.polling.read;

import static io.ferrule.polling.PollingFixture.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.RefreshRequest;
import io.ferrule.polling.PollingFixture;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class OnDemandReadTest {
  private final PollingFixture bench =
      new PollingFixture().start("one", "abcdefgh", "interval=demand", "retries=0");

  @Test
  void asksOnlyForWhatIsWantedAndOnlyThen() {
    assertThat(bench.after(5000)).isEmpty();
    long refresh = bench.database.refresh("one", SECOND, "b", "g");

    assertThat(bench.after(5000)).containsExactly("one?bg");
    assertThat(bench.database.refreshResult(refresh)).contains("");
  }

  @Test
  void refreshesThatWaitTogetherShareTheirReads() {
    bench.database.refresh("one", SECOND, "a", "b");
    long overlapping = bench.database.refresh("one", SECOND, "b", "c");
    long covered = bench.database.refresh("one", SECOND, "a");

    assertThat(bench.after(500)).containsExactly("one?ab", "one?bc");
    assertThat(bench.database.refreshResult(overlapping)).contains("");
    assertThat(bench.database.refreshResult(covered)).contains("");
  }

  @Test
  void aReadBegunBeforeARefreshDoesNotServeIt() {
    bench.database.refresh("one", SECOND, "a");
    bench.after(10);
    bench.database.refresh("one", SECOND, "a");

    assertThat(bench.after(500)).containsExactly("one?a");
  }

  @Test
  void aRequestThatArrivesTwiceIsServedOnce() {
    bench.database.refresh("one", SECOND, "a");
    bench.after(10);
    bench.database.bus().send(bench.database.bus().sent(RefreshRequest.class).get(0));

    assertThat(bench.after(500)).isEmpty();
  }

  @Test
  void oneUnansweredCommandEndsTheRefresh() {
    bench.answer = request -> PollingFixture.SILENCE;
    long refresh = bench.database.refresh("one", SECOND, "a", "b", "c", "d", "e");

    assertThat(bench.after(5000)).containsExactly("one?abcd");
    assertThat(bench.database.refreshResult(refresh).orElseThrow()).startsWith("no reply");
  }

  @Test
  void stopsReadingAtTheDeadline() {
    bench.delay = Duration.ofMillis(150);
    bench.database.refresh("one", Duration.ofMillis(100), "a", "b", "c", "d", "e");

    assertThat(bench.after(1000)).containsExactly("one?abcd");
  }

  @Test
  void anOfflineDeviceIsTriedAtTheNextQueryAndNotBefore() {
    bench.answer = request -> PollingFixture.SILENCE;
    for (int i = 0; i < 3; i++) {
      bench.database.refresh("one", SECOND, "a");
      bench.after(1000);
    }
    assertThat(bench.database.status("one").orElseThrow().online()).isFalse();
    assertThat(bench.after(60_000)).isEmpty();

    bench.answer = request -> "7;";
    long refresh = bench.database.refresh("one", SECOND, "a");
    assertThat(bench.after(1000)).containsExactly("one?a");
    assertThat(bench.database.refreshResult(refresh)).contains("");
  }

  @Test
  void aRefusedPointIsKeptOutOfLaterGroups() {
    bench.answer = request -> request.contains("b") ? "no;" : "7;";
    bench.database.refresh("one", SECOND, "a", "b", "c");
    bench.after(1000);
    bench.database.refresh("one", SECOND, "a", "b", "c");

    assertThat(bench.after(1000)).containsExactly("one?ac", "one?b");
  }

  @Test
  void afterAPassingRefusalThePointsAreReadTogetherAgain() {
    AtomicInteger requests = new AtomicInteger();
    bench.answer = request -> requests.incrementAndGet() == 1 ? "no;" : "7;";
    long refresh = bench.database.refresh("one", SECOND, "a", "b");
    assertThat(bench.after(1000)).containsExactly("one?ab", "one?a", "one?b", "one?ab");
    assertThat(bench.database.refreshResult(refresh)).contains("");

    bench.database.refresh("one", SECOND, "a", "b");
    assertThat(bench.after(1000)).containsExactly("one?ab");
  }

  @Test
  void aGroupThatIsRefusedAgainStaysSplit() {
    bench.answer = request -> request.contains("ab") ? "no;" : "7;";
    long refresh = bench.database.refresh("one", SECOND, "a", "b");
    assertThat(bench.after(1000))
        .containsExactly("one?ab", "one?a", "one?b", "one?ab", "one?a", "one?b");
    assertThat(bench.database.refreshResult(refresh)).contains("");

    bench.database.refresh("one", SECOND, "a", "b");
    assertThat(bench.after(1000)).containsExactly("one?a", "one?b");
  }

  @Test
  void aPointThatWorksAgainIsReadTogetherWithTheOthers() {
    bench.answer = request -> request.contains("b") ? "no;" : "7;";
    bench.database.refresh("one", SECOND, "a", "b");
    bench.after(1000);

    bench.answer = request -> "7;";
    bench.database.refresh("one", SECOND, "a", "b");
    assertThat(bench.after(1000)).containsExactly("one?a", "one?b", "one?ab");
  }

  @Test
  void failsAtOnceWhenThePortIsLongGone() {
    bench.line.vanish();
    bench.after(2000);
    long refresh = bench.database.refresh("one", SECOND, "a");

    assertThat(bench.database.refreshResult(refresh)).contains("port line is not open");
  }

  @Test
  void refusesVisiblyBeyondItsLimit() {
    long last = 0;
    for (int i = 0; i <= ReadScheduler.MOST_REFRESHES; i++) {
      last = bench.database.refresh("one", SECOND, "a");
    }

    assertThat(bench.database.refreshResult(last).orElseThrow()).contains("too many");
  }
}
