package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.event.WriteRules;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PriorityCommandTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void declare() {
    fixture.declare("d", DatabaseFixture.polled("a"));
  }

  @Test
  void onlyTheValueThatWinsIsWritten() {
    confirmed(8, 80);
    assertThat(DatabaseFixture.outcome(command(10, 100))).isEqualTo(Outcome.CONFIRMED);
    confirmed(1, 10);
    assertThat(DatabaseFixture.outcome(command(8, null))).isEqualTo(Outcome.CONFIRMED);
    confirmed(1, null);
    assertThat(written()).containsExactly("80", "10", "100");
    assertThat(fixture.database.priorities("d/a")).isEqualTo(Map.of(10, Value.of(100)));
    assertThat(fixture.log)
        .contains(
            "write from bms at priority 10: d/a = 100: priority slot updated; nothing to send to the device");
  }

  @Test
  void freeingTheLastSlotWritesNothingToAPlainDevice() {
    confirmed(16, 1);
    assertThat(DatabaseFixture.outcome(command(16, null))).isEqualTo(Outcome.CONFIRMED);
    assertThat(written()).containsExactly("1");
    assertThat(fixture.database.priorities("d/a")).isEmpty();
  }

  @Test
  void freeingTheLastSlotReleasesADeviceThatKnowsReleases() {
    fixture.bus.send(DatabaseFixture.declaration("d", "1", true, DatabaseFixture.polled("a")));
    confirmed(16, 1);
    confirmed(16, null);
    assertThat(DatabaseFixture.outcome(command(5, null))).isEqualTo(Outcome.CONFIRMED);
    assertThat(written()).containsExactly("1", "null");
  }

  @Test
  void aCommandInProgressDoesNotHideAReadBackThatDifferedBefore() {
    confirmed(8, 80);
    fixture.reply("d", DatabaseFixture.good("a", 5));
    command(8, 81);
    assertThat(fixture.database.settling("d/a")).as("while it waits").isFalse();

    assertThat(fixture.database.claim(fixture.lastWrite().id())).isTrue();
    assertThat(fixture.database.settling("d/a")).as("once it is sent").isFalse();

    fixture.pass(Duration.ofMillis(10));
    fixture.reply("d", DatabaseFixture.good("a", 81));
    assertThat(fixture.database.settling("d/a")).as("a reading may show the command").isTrue();
  }

  @Test
  void freeingAnEmptySlotWritesNothing() {
    confirmed(8, 80);
    command(3, null);
    assertThat(written()).containsExactly("80");
  }

  @ParameterizedTest
  @EnumSource(names = {"REJECTED", "NOT_SENT", "BUSY", "UNKNOWN"})
  void aCommandThatFailedCannotWinLater(Outcome failure) {
    confirmed(8, 80);
    command(8, 81);
    assertThat(fixture.database.settling("d/a")).isTrue();
    fixture.answer(failure);
    assertThat(fixture.database.priorities("d/a")).isEqualTo(Map.of(8, Value.of(80)));
  }

  @Test
  void aCommandWithAnUnknownOutcomeFillsNoSlotAndHoldsNothingBack() {
    command(8, 80);
    assertThat(fixture.database.priorities("d/a")).as("while it waits").isEmpty();
    fixture.answer(Outcome.UNKNOWN);
    assertThat(fixture.database.priorities("d/a")).isEmpty();
    confirmed(16, 1);
    assertThat(written()).containsExactly("80", "1");
  }

  @Test
  void aReleaseWhoseFrameWasLostIsSentAgainByItsRetry() {
    confirmed(16, 1);
    confirmed(8, 80);
    command(8, null);
    fixture.answer(Outcome.UNKNOWN);
    assertThat(fixture.database.priorities("d/a")).containsOnlyKeys(8, 16);
    confirmed(8, null);
    assertThat(written()).containsExactly("1", "80", "1", "1");
  }

  @Test
  void theFirstReleaseAfterAStartIsSentAlthoughItsSlotIsEmpty() {
    fixture.bus.send(DatabaseFixture.declaration("d", "1", true, DatabaseFixture.polled("a")));
    confirmed(8, null);
    assertThat(written()).containsExactly("null");
  }

  @ParameterizedTest
  @CsvSource({"unknown, 80 5 80", "plain write, 80 5 80", "offline, 80 80", "read-back, 80 80"})
  void aLowerCommandSendsTheWinnerOnceIfTheDeviceMayNotHaveIt(String cause, String sent) {
    confirmed(8, 80);
    switch (cause) {
      case "unknown" -> {
        command(1, 5);
        fixture.answer(Outcome.UNKNOWN);
      }
      case "plain write" -> {
        fixture.write("d/a", 5);
        fixture.answer(Outcome.CONFIRMED);
      }
      case "offline" -> fixture.offline("d");
      default -> fixture.reply("d", DatabaseFixture.good("a", 5));
    }
    confirmed(16, 1);
    fixture.reply("d", DatabaseFixture.good("a", 80));
    assertThat(DatabaseFixture.outcome(command(16, 2))).isEqualTo(Outcome.CONFIRMED);
    assertThat(written()).containsExactly(sent.split(" ", -1));
  }

  @Test
  void aPlainWriteThatOvertakesACommandLeavesTheWinnerInDoubt() {
    command(8, 80);
    WriteRequest overtaken = fixture.lastWrite();
    assertThat(fixture.database.claim(overtaken.id())).isTrue();
    fixture.write("d/a", 5);
    fixture.answer(Outcome.CONFIRMED);
    fixture.done(overtaken, Outcome.CONFIRMED);
    confirmed(12, null);
    assertThat(written()).containsExactly("80", "5", "80");
  }

  @Test
  void aBadCommandFillsNoSlotEvenIfItWouldNotWin() {
    confirmed(1, 10);
    assertThat(
            List.of(
                command(0, 1),
                command(17, 1),
                fixture.database.command("d/a", 9, Value.of(0.5), "bms", DatabaseFixture.WITHIN)))
        .extracting(DatabaseFixture::outcome)
        .containsOnly(Outcome.BAD_VALUE);
    assertThat(fixture.database.priorities("d/a")).containsOnlyKeys(1);
  }

  @Test
  void slotsOutliveADriverAndNothingIsWrittenBecauseItRestarted() {
    confirmed(8, 80);
    declare();
    assertThat(fixture.database.priorities("d/a")).containsOnlyKeys(8);
    fixture.bus.send(DatabaseFixture.declaration("d", "2", false, DatabaseFixture.polled("a")));
    assertThat(fixture.database.priorities("d/a")).isEmpty();
    assertThat(written()).containsExactly("80");
  }

  @ParameterizedTest
  @CsvSource({"REJECTED, 80 100", "CONFIRMED, 80"})
  void aLowerCommandIsWrittenIfTheHigherOneUnderWayFails(Outcome higher, String sent) {
    command(8, 80);
    PendingWrite lower = command(10, 100);
    assertThat(lower.accepted()).isTrue();
    assertThat(DatabaseFixture.outcome(lower)).isNull();
    fixture.answer(higher);
    assertThat(written()).containsExactly(sent.split(" ", -1));
    assertThat(DatabaseFixture.outcome(lower))
        .isEqualTo(higher == Outcome.CONFIRMED ? higher : null);
  }

  @Test
  void aReleaseBehindACommandThatFailsStillReleases() {
    fixture.bus.send(DatabaseFixture.declaration("d", "1", true, DatabaseFixture.polled("a")));
    confirmed(10, 100);
    command(8, 80);
    command(10, null);
    fixture.answer(Outcome.REJECTED);
    assertThat(written()).containsExactly("100", "80", "null");
  }

  @Test
  void aCommandThatWaitsBehindAnotherKeepsItsDeadlineAndCanBeWithdrawn() {
    command(8, 80);
    assertThat(fixture.database.claim(fixture.lastWrite().id())).isTrue();
    PendingWrite withdrawn = command(9, 90);
    PendingWrite overdue = command(10, 100);
    assertThat(withdrawn.withdraw()).isTrue();
    fixture.pass(DatabaseFixture.WITHIN);
    assertThat(DatabaseFixture.outcome(overdue)).isEqualTo(Outcome.NOT_SENT);
    fixture.done(fixture.lastWrite(), Outcome.REJECTED);
    assertThat(written()).containsExactly("80");
    assertThat(fixture.database.priorities("d/a")).isEmpty();
  }

  @Test
  void commandsThatWaitAreBoundedAndNeverReachAnotherDevice() {
    List<PendingWrite> waiting =
        IntStream.range(0, WriteQueue.MAX_PER_DEVICE).mapToObj(value -> command(8, value)).toList();
    assertThat(DatabaseFixture.outcome(command(8, 99))).isEqualTo(Outcome.BUSY);
    fixture.bus.send(DatabaseFixture.declaration("d", "2", false, DatabaseFixture.polled("a")));
    assertThat(waiting).extracting(DatabaseFixture::outcome).containsOnly(Outcome.NOT_SENT);
    assertThat(written()).containsExactly("0");
  }

  @Test
  void freeingTheLastSlotWritesTheDefaultOnceAndSettingItWritesNothing() {
    fixture.database.setRelinquishDefaults("server", Map.of("d/a", Value.of(0)));
    confirmed(8, 80);
    command(8, null);
    fixture.answer(Outcome.UNKNOWN);
    confirmed(8, null);
    assertThat(DatabaseFixture.outcome(command(8, null))).isEqualTo(Outcome.CONFIRMED);
    fixture.database.setRelinquishDefaults("server", Map.of("d/a", Value.of(3)));
    assertThat(written()).containsExactly("80", "0", "0");
    confirmed(8, null);
    assertThat(written()).endsWith("3");
    assertThat(fixture.log)
        .contains(
            "write from bms at priority 8: d/a released: confirmed (the value for the device is 3)");
  }

  @Test
  void aToleranceLastsUntilADeclarationComesWithoutIt() {
    fixture.bus.send(
        new WriteRules(
            "d", Duration.ZERO, Map.of(), Set.of("a"), (point, value) -> Optional.empty()));
    declare();
    assertThat(fixture.database.toleratesReadBack("d/a")).isTrue();
    declare();
    assertThat(fixture.database.toleratesReadBack("d/a")).isFalse();
  }

  private PendingWrite command(int priority, @Nullable Integer value) {
    return fixture.database.command(
        "d/a", priority, value == null ? null : Value.of(value), "bms", DatabaseFixture.WITHIN);
  }

  private void confirmed(int priority, @Nullable Integer value) {
    command(priority, value);
    fixture.answer(Outcome.CONFIRMED);
  }

  private List<String> written() {
    return fixture.writeRequests().stream()
        .map(request -> String.valueOf(request.writes().get(0).value()))
        .toList();
  }
}
