package io.ferrule.polling;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeclarationWanted;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.Message;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.mapping.Interval;
import io.ferrule.mapping.WriteLimit;
import io.ferrule.testkit.Logs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PollingTest {
  private final PollingFixture bench = new PollingFixture();

  @Test
  void readsEveryGroupOnceInEachIntervalAndSendsOneEventForEachReply() {
    bench.start("one", "abcdef");

    assertThat(bench.after(1500)).containsExactly("one?abcd", "one?ef", "one?abcd", "one?ef");
    assertThat(bench.database.bus().sent(Samples.class)).hasSize(4);
    assertThat(sample("f").value()).isEqualTo(Value.of(7));
    assertThat(bench.devices.status("one").state()).isEqualTo(Status.State.OK);
  }

  @Test
  void aTrialIsReadButTellsOnlyItsListenerAndTakesNoWrite() {
    DevicePlan<String> plan = bench.start("one", "a").plans.get("one");
    List<Message> heard = new ArrayList<>();
    @SuppressWarnings("unchecked")
    DevicePlan<String> trial = (DevicePlan<String>) plan.asTrial(heard::add).orElseThrow();
    bench.ports.whileTimePasses(() -> bench.devices.run(Map.of("one", trial)));
    int samples = bench.database.bus().sent(Samples.class).size();
    bench.write("a", 5);

    assertThat(bench.after(2500)).containsOnly("one?a");
    assertThat(heard).hasAtLeastOneElementOfType(Samples.class);
    assertThat(bench.database.bus().sent(Samples.class)).hasSize(samples);
    assertThat(bench.database.bus().sent(Declaration.class)).hasSize(1);
    assertThat(bench.database.bus().sent(Roster.class))
        .last()
        .isEqualTo(new Roster("toy", Set.of()));
  }

  @Test
  void aPointWithItsOwnIntervalIsReadAtThatAndAgesByIt() {
    FieldPoint<String> slow =
        new FieldPoint<>(
            PollingFixture.point("s").info(),
            "s",
            Optional.of(new Interval(Optional.of(Duration.ofSeconds(60)))),
            WriteLimit.NONE);
    bench.start("one", List.of(PollingFixture.point("a"), slow), "stale=5s");

    assertThat(bench.after(2500)).containsExactly("one?a", "one?s", "one?a", "one?a");
    assertThat(bench.database.bus().sent(Declaration.class).get(0).points())
        .extracting(Declaration.Point::staleAfter)
        .containsExactly(Duration.ofSeconds(5), Duration.ofSeconds(180));
  }

  @Test
  void pollsThatFallDueFasterThanTheDeviceAnswersDoNotPileUp() {
    bench.delay = Duration.ofMillis(150);
    bench.start("one", "a", "interval=50ms");
    bench.after(3000);
    assertThat(bench.devices.status("one").figures().get("overruns")).isGreaterThan(10);
    assertThat(status().updateDelay()).isBetween(0.09, 0.11);

    bench.delay = Duration.ofMillis(10);
    assertThat(bench.after(1000)).hasSizeBetween(17, 21);
  }

  @Test
  void aSilentDeviceGoesOfflineAfterThreeTriesAndIsProbedAtGrowingIntervals() {
    bench.answer = request -> PollingFixture.SILENCE;
    bench.start("one", "abcdef");

    assertThat(bench.after(1000)).containsExactly("one?abcd", "one?abcd", "one?abcd");
    assertThat(status().online()).isFalse();
    assertThat(status().failRate()).isEqualTo(100);
    assertThat(status().reason()).contains("no reply on /dev/line (9600 8N1)", "nothing came back");
    assertThat(bench.after(8000)).containsExactly("one?ef", "one?abcd", "one?ef");
    assertThat(bench.after(60_000)).hasSize(6);
  }

  @Test
  void aDeviceThatReturnsHasAllItsPointsReadAtOnce() {
    bench.answer = request -> PollingFixture.SILENCE;
    bench.start("one", "abcdef", "interval=60s").after(1000);
    bench.answer = request -> "8;";

    bench.after(1200);
    assertThat(status().online()).isTrue();
    assertThat(sample("a").value()).isEqualTo(Value.of(8));
    assertThat(sample("f").value()).isEqualTo(Value.of(8));
  }

  @Test
  void aDeadDeviceCostsItsNeighbourOnlyItsProbes() {
    bench.answer = request -> request.startsWith("two") ? PollingFixture.SILENCE : "7;";
    bench.start("one", "a").start("two", "abcdefgh").after(30_000);

    List<String> requests = bench.after(60_000);
    assertThat(requests).filteredOn(request -> request.startsWith("one")).hasSize(60);
    assertThat(requests).filteredOn(request -> request.startsWith("two")).hasSizeLessThan(7);
  }

  @Test
  void aGroupThatIsIgnoredDoesNotTakeTheDeviceOffline() {
    bench.answer = request -> request.contains("f") ? PollingFixture.SILENCE : "7;";
    bench.start("one", "abcdef").after(10_000);

    assertThat(bench.database.bus().sent(DeviceStatus.class)).allMatch(DeviceStatus::online);
    assertThat(sample("a").quality()).isEqualTo(Quality.GOOD);
    assertThat(sample("f").reason()).contains("answers other requests");
  }

  @Test
  void aRefusedGroupIsSplitUntilOnlyTheBadPointIsAtFaultAndStaysSplit() {
    bench.answer = request -> request.contains("c") ? "no;" : "7;";
    bench.start("one", "abcd");

    assertThat(bench.after(900)).containsExactly("one?abcd", "one?ab", "one?cd", "one?c", "one?d");
    assertThat(sample("c")).isEqualTo(Sample.fault("c", "no such point"));
    assertThat(sample("d").quality()).isEqualTo(Quality.GOOD);
    assertThat(bench.after(1000)).containsExactly("one?ab", "one?c", "one?d");
  }

  @Test
  void aBusyDeviceFaultsTheGroupWithoutSplittingIt() {
    bench.answer = request -> "busy;";
    bench.start("one", "ab");

    assertThat(bench.after(1500)).containsExactly("one?ab", "one?ab");
    assertThat(sample("b")).isEqualTo(Sample.fault("b", "busy"));
  }

  @Test
  void aLinkThatKeepsAskingForANewPlanEndsInAFault() {
    bench.answer = request -> "again;";
    bench.start("one", "a");

    assertThat(bench.after(900)).hasSize(13);
    assertThat(sample("a").quality()).isEqualTo(Quality.FAULT);
  }

  @Test
  void aReplyThatComesAfterItsTimeoutIsNotCreditedToTheNextRequest() {
    bench.delay = Duration.ofMillis(250);
    bench.start("one", "abcde", "retries=0").after(5000);

    assertThat(bench.database.bus().sent(Samples.class)).isEmpty();
    assertThat(bench.line.dropped()).contains("no request was waiting for these bytes");
  }

  @Test
  void aReplyThatHasBegunMayEndAfterTheTimeout() {
    bench.answer = request -> PollingFixture.SILENCE;
    bench.start("one", "a").after(190);
    for (char piece : "12345;".toCharArray()) {
      bench.line.feed(new byte[] {(byte) piece});
      bench.after(40);
    }

    assertThat(sample("a").value()).isEqualTo(Value.of(12345));
  }

  @Test
  void noiseIsCountedAndPointsAtTheLineSettings() {
    bench.answer = request -> "####";
    bench.start("one", "a").after(1000);

    assertThat(status().reason())
        .endsWith("4 unreadable bytes came back, so check baud rate and parity");
    assertThat(bench.devices.status("one").figures()).containsEntry("bad-frames", 3L);
  }

  @Test
  void nothingIsSentIntoALineThatNeverFallsIdle() {
    bench.start("one", "a");
    for (int i = 0; i < 1000; i++) {
      bench.line.feed("#".getBytes(US_ASCII));
      assertThat(bench.after(1)).isEmpty();
    }

    assertThat(status().reason()).contains("never falls idle");
  }

  @Test
  void aVanishedPortMakesTheDeviceOfflineUntilItIsBack() {
    bench.start("one", "a", "interval=60s").after(100);
    bench.line.vanish();
    bench.after(1100);
    assertThat(status().online()).isFalse();
    assertThat(status().reason()).isEqualTo("port line is not open");

    bench.plugIn();
    assertThat(bench.after(100)).contains("one?a");
    assertThat(status().online()).isTrue();
  }

  @Test
  void aBugInADriverCostsOneRequestAndNotTheLine() {
    bench.answer = request -> "not a number;";
    bench.start("one", "a").after(30);
    bench.answer = request -> "7;";

    bench.after(500);
    assertThat(sample("a").quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void addingOrDeletingADeviceLeavesTheOthersAlone() {
    bench.start("one", "a").start("two", "b").after(100);
    bench.plans.remove("two");
    bench.ports.whileTimePasses(() -> bench.devices.run(bench.plans));

    assertThat(bench.database.bus().sent(Declaration.class))
        .extracting(Declaration::device)
        .containsExactly("one", "two");
    assertThat(bench.database.bus().sent(Roster.class))
        .last()
        .isEqualTo(new Roster("toy", Set.of("one")));
    assertThat(bench.ports.leases("line")).isEqualTo(1);
  }

  @Test
  void aStoppingDriverFinishesItsReadAndLeavesNothingBehindButItsPoints() {
    bench.delay = Duration.ofMillis(150);
    bench.start("one", "a").after(10);
    bench.ports.whileTimePasses(bench.devices::close);

    assertThat(sample("a").quality()).isEqualTo(Quality.GOOD);
    assertThat(bench.database.bus().sent(Roster.class)).hasSize(1);
    assertThat(bench.ports.leases("line")).isZero();
    assertThat(bench.database.bus().subscriptions()).isZero();
  }

  @Test
  void declaresItselfAgainWhenAsked() {
    bench.start("one", "a").after(100);
    bench.database.bus().clear();
    bench.database.bus().send(new DeclarationWanted("one"));

    assertThat(bench.database.bus().sent(Declaration.class))
        .singleElement()
        .extracting(Declaration::timeoutAfter, Declaration::maxAge)
        .containsExactly(Duration.ofSeconds(60), Duration.ofMillis(500));
    assertThat(status().online()).isTrue();
  }

  @Test
  void anHourOfSilenceIsOneWarningInTheLog() {
    bench.start("one", "abcdef").after(1000);
    bench.answer = request -> PollingFixture.SILENCE;
    assertThat(Logs.during(() -> bench.after(3_600_000)))
        .singleElement()
        .asString()
        .contains("one: offline");
  }

  private Sample sample(String point) {
    return bench.database.sample("one", point).orElseThrow();
  }

  private DeviceStatus status() {
    return bench.database.status("one").orElseThrow();
  }
}
