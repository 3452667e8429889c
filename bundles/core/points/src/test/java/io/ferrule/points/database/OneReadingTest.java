package io.ferrule.points.database;

import static io.ferrule.points.database.DatabaseFixture.good;
import static io.ferrule.points.database.DatabaseFixture.onDemand;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.WriteResult;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The two words of a counter that goes from 65535 to 65536 must never be served as 0. */
class OneReadingTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void declare() {
    fixture.declare("d", onDemand("first"), onDemand("high"), onDemand("low"));
  }

  @Test
  void aFreshHalfIsReadAgainWithTheOtherHalf() {
    fixture.query("d/first", "d/high");
    fixture.serve(0, good("first", 0), good("high", 0));
    CompletableFuture<List<String>> counter = fixture.query("d/high", "d/low");
    assertThat(fixture.asked()).last().isEqualTo(List.of("high", "low"));
    fixture.serve(1, good("high", 1), good("low", 0));
    assertThat(counter).isCompletedWithValue(List.of("GOOD 1", "GOOD 0"));
  }

  @Test
  void twoFreshHalvesFromDifferentRepliesAreReadAgain() {
    fixture.reply("d", good("high", 0));
    fixture.reply("d", good("low", 0));
    assertThat(fixture.query("d/high", "d/low")).isNotDone();
    assertThat(fixture.asked()).containsExactly(List.of("high", "low"));
  }

  @Test
  void aPartOfOneReplyIsServedWithoutAsking() {
    fixture.reply("d", good("first", 0), good("high", 0), good("low", 65535));
    assertThat(fixture.query("d/high", "d/low"))
        .isCompletedWithValue(List.of("GOOD 0", "GOOD 65535"));
    assertThat(fixture.asked()).isEmpty();
  }

  @Test
  void aReadingOfSeveralRepliesServesTheSameQueryButNotOneAcrossItsReplies() {
    fixture.query("d/first", "d/high", "d/low");
    CompletableFuture<List<String>> joined = fixture.query("d/high", "d/low");
    fixture.reply("d", good("first", 0), good("high", 0));
    fixture.serve(0, good("low", 0));
    assertThat(fixture.query("d/first", "d/high", "d/low")).isDone();
    assertThat(joined).isNotDone();
    fixture.serve(1, good("high", 1), good("low", 0));
    assertThat(joined).isCompletedWithValue(List.of("GOOD 1", "GOOD 0"));
    assertThat(fixture.query("d/first", "d/high", "d/low")).isNotDone();
  }

  @Test
  void aReplyThatComesWhileAnotherDeviceIsAwaitedChangesNothing() {
    fixture.declare("e", onDemand("a"));
    CompletableFuture<List<String>> query = fixture.query("d/high", "d/low", "e/a");
    fixture.serve(0, good("high", 0), good("low", 65535));
    fixture.reply("d", good("low", 0));
    fixture.serve(1, good("a", 5));
    assertThat(query).isCompletedWithValue(List.of("GOOD 0", "GOOD 65535", "GOOD 5"));
  }

  @Test
  void repliesToOtherQueriesDoNotAddUpToAGoodAnswer() {
    fixture.query("d/high");
    fixture.query("d/low");
    CompletableFuture<List<String>> counter = fixture.query("d/high", "d/low");
    fixture.serve(0, good("high", 0));
    fixture.serve(1, good("low", 0));
    fixture.pass(DatabaseFixture.WITHIN);
    assertThat(counter).isCompletedWithValue(List.of("STALE 0", "STALE 0"));
  }

  @Test
  void aWriteOutdatesEveryOnDemandValueOfItsDevice() {
    fixture.reply("d", good("high", 0));
    fixture.write("d/low", 1);
    fixture.answer(WriteResult.Outcome.CONFIRMED);
    assertThat(fixture.query("d/high")).isNotDone();
  }
}
