package io.ferrule.points.database;

import static io.ferrule.points.database.DatabaseFixture.WITHIN;
import static io.ferrule.points.database.DatabaseFixture.good;
import static io.ferrule.points.database.DatabaseFixture.outcome;
import static io.ferrule.points.database.DatabaseFixture.polled;
import static io.ferrule.points.database.DatabaseFixture.reason;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.WriteRules;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WriteRulesTest {
  private static final Duration TEN = Duration.ofSeconds(10);

  private final DatabaseFixture fixture = new DatabaseFixture();

  @Test
  void aValueThatTheSecondDeviceCannotEncodeStopsTheWholeWrite() {
    declare("d", 0, Map.of());
    declare("e", 0, Map.of());
    PendingWrite write =
        fixture.write(new Write("d/a", Value.of(1)), new Write("e/a", Value.of(99)));
    assertThat(write.accepted()).isFalse();
    assertThat(outcome(write)).isEqualTo(Outcome.BAD_VALUE);
    assertThat(reason(write)).isEqualTo("e/a: 99 does not fit");
    assertThat(fixture.writeRequests()).isEmpty();
  }

  @Test
  void aValueThatCannotBeEncodedNeverWaitsInASlot() {
    declare("d", 0, Map.of());
    command(8, 1);
    fixture.answer(Outcome.CONFIRMED);
    assertThat(outcome(command(16, 99))).isEqualTo(Outcome.BAD_VALUE);
  }

  @Test
  void aValueThatComesTooSoonForTheSecondDeviceStopsTheWholeWrite() {
    declare("d", 0, Map.of());
    declare("e", 0, Map.of("a", new WriteRules.Spacing(TEN, false)));
    fixture.write("e/a", 1);
    assertThat(outcome(fixture.write("e/a", 1))).isEqualTo(Outcome.BUSY);
    fixture.answer(Outcome.CONFIRMED);
    PendingWrite write =
        fixture.write(new Write("d/a", Value.of(1)), new Write("e/a", Value.of(1)));
    assertThat(reason(write))
        .isEqualTo("e/a was written too recently; its write column allows one write every 10 s");
    assertThat(fixture.writeRequests()).hasSize(1);
    fixture.pass(TEN);
    assertThat(fixture.write("e/a", 1).accepted()).isTrue();
  }

  @Test
  void aRampEndsAtItsLastValue() {
    declare("d", 0, Map.of("a", new WriteRules.Spacing(TEN, true)));
    fixture.write("d/a", 1);
    PendingWrite skipped = fixture.write("d/a", 2);
    fixture.answer(Outcome.CONFIRMED);
    PendingWrite last = fixture.write("d/a", 3);
    assertThat(last.deferred()).isTrue();
    assertThat(fixture.write("d/b", 7).deferred()).isFalse();
    fixture.answer(Outcome.CONFIRMED);
    declare("d", 0, Map.of("a", new WriteRules.Spacing(TEN, true)));
    fixture.pass(TEN.minusMillis(1));
    assertThat(sent()).containsExactly("a=1", "b=7");
    assertThat(outcome(skipped)).isEqualTo(Outcome.NOT_SENT);
    assertThat(outcome(last)).isNull();
    fixture.pass(Duration.ofMillis(1));
    fixture.answer(Outcome.CONFIRMED);
    assertThat(sent()).containsExactly("a=1", "b=7", "a=3");
    assertThat(outcome(last)).isEqualTo(Outcome.CONFIRMED);
  }

  @Test
  void aRampOfCommandsEndsAtItsLastValue() {
    declare("d", 0, Map.of("a", new WriteRules.Spacing(TEN, true)));
    command(8, 1);
    command(8, 2);
    command(8, 3);
    fixture.answer(Outcome.CONFIRMED);
    command(8, 4);
    fixture.pass(TEN);
    fixture.answer(Outcome.CONFIRMED);
    assertThat(sent()).containsExactly("a=1", "a=4");
    assertThat(fixture.database.priorities("d/a")).isEqualTo(Map.of(8, Value.of(4)));
  }

  @Test
  void aWriteDoesNotOvertakeOneThatWaitsWithTheSamePoint() {
    declare("d", 0, Map.of("a", new WriteRules.Spacing(Duration.ofMillis(300), true)));
    fixture.write("d/a", 1);
    fixture.answer(Outcome.CONFIRMED);
    fixture.write(new Write("d/a", Value.of(2)), new Write("d/b", Value.of(2)));
    fixture.write("d/b", 3);
    fixture.pass(Duration.ofMillis(300));
    assertThat(sent()).containsExactly("a=1", "a=2", "b=2", "b=3");
  }

  @Test
  void aReadAfterAnAcknowledgedWriteWaitsForItsEffect() {
    declare("d", 0, Map.of());
    fixture.reply("d", good("a", 0), good("b", 0));
    assertThat(fixture.query("d/a")).isDone();
    fixture.write("d/a", 1).acknowledge();
    CompletableFuture<List<String>> query = fixture.query("d/a");
    assertThat(fixture.query("d/b")).isDone();
    fixture.reply("d", good("a", 0));
    assertThat(fixture.asked()).isEmpty();
    fixture.answer(Outcome.CONFIRMED);
    fixture.serve(0, good("a", 1));
    assertThat(query).isCompletedWithValue(List.of("GOOD 1"));
  }

  @Test
  void theOldValueIsNotGoodIfTheAcknowledgedWriteTakesTooLong() {
    declare("d", 0, Map.of());
    fixture.reply("d", good("a", 0));
    fixture.database.write(List.of(new Write("d/a", Value.of(1))), "scada", TEN).acknowledge();
    CompletableFuture<List<String>> query = fixture.query("d/a");
    fixture.reply("d", good("a", 0));
    fixture.pass(WITHIN);
    assertThat(query).isCompletedWithValue(List.of("STALE 0"));
  }

  @Test
  void aReadWaitsUntilTheWriteHasSettledWhicheverDriverReads() {
    declare("d", 200, Map.of());
    fixture.write("d/a", 1);
    fixture.answer(Outcome.CONFIRMED);
    CompletableFuture<List<String>> query = fixture.query("d/a");
    fixture.pass(Duration.ofMillis(199));
    fixture.reply("d", good("a", 0));
    assertThat(fixture.shown("d/a")).isEqualTo("WAITING null");
    assertThat(fixture.asked()).isEmpty();
    fixture.pass(Duration.ofMillis(1));
    fixture.serve(0, good("a", 1));
    assertThat(query).isCompletedWithValue(List.of("GOOD 1"));
  }

  @Test
  void aWriteIsOvertakenOnlyByAnAcceptedOneToTheSamePoint() {
    declare("d", 0, Map.of());
    PendingWrite first = fixture.write("d/a", 1);
    fixture.write("d/b", 1);
    fixture.write("d/a", 99);
    assertThat(first.overtaken()).isFalse();
    command(8, 2);
    assertThat(first.overtaken()).isTrue();
  }

  @Test
  void theLogDoesNotFoldAWriteWhoseSecondPointWasWrittenBetween() {
    declare("d", 0, Map.of());
    for (int round = 0; round < 2; round++) {
      fixture.write(new Write("d/a", Value.of(1)), new Write("d/b", Value.of(1)));
      fixture.answer(Outcome.CONFIRMED);
      fixture.write("d/b", 0);
      fixture.answer(Outcome.CONFIRMED);
    }
    assertThat(fixture.log).hasSize(4);
  }

  @Test
  void theWinnerIsConfirmedUntilAWriteMayHaveReplacedIt() {
    declare("d", 0, Map.of());
    fixture.database.setRelinquishDefaults("bms", Map.of("d/a", Value.of(20)));
    assertThat(fixture.database.winnerConfirmed("d/a")).isFalse();
    assertThat(confirmedAfter(command(8, 1), Outcome.CONFIRMED)).isTrue();
    assertThat(confirmedAfter(command(8, 2), Outcome.REJECTED)).isTrue();
    assertThat(confirmedAfter(command(8, 2), Outcome.UNKNOWN)).isFalse();
    assertThat(confirmedAfter(command(16, 3), Outcome.CONFIRMED)).isTrue();
    assertThat(confirmedAfter(fixture.write("d/a", 4), Outcome.CONFIRMED)).isFalse();
    for (int priority : List.of(8, 16)) {
      PendingWrite release = fixture.database.command("d/a", priority, null, "bms", WITHIN);
      assertThat(confirmedAfter(release, Outcome.CONFIRMED)).isTrue();
    }
    assertThat(sent()).endsWith("a=3", "a=20");
  }

  private boolean confirmedAfter(PendingWrite write, Outcome outcome) {
    fixture.answer(outcome);
    assertThat(outcome(write)).isEqualTo(outcome);
    return fixture.database.winnerConfirmed("d/a");
  }

  private PendingWrite command(int priority, long value) {
    return fixture.database.command("d/a", priority, Value.of(value), "bms", WITHIN);
  }

  private List<String> sent() {
    return fixture.writeRequests().stream()
        .flatMap(request -> request.writes().stream())
        .map(write -> write.point() + "=" + write.value())
        .toList();
  }

  private void declare(String device, int settleMillis, Map<String, WriteRules.Spacing> spacings) {
    fixture.bus.send(
        new WriteRules(
            device,
            Duration.ofMillis(settleMillis),
            spacings,
            Set.of(),
            (point, value) ->
                value.equals(Value.of(99)) ? Optional.of("99 does not fit") : Optional.empty()));
    fixture.declare(device, polled("a"), polled("b"));
  }
}
