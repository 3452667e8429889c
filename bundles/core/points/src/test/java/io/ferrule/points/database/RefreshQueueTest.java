package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RefreshQueueTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void declare() {
    fixture.declare(
        "d",
        DatabaseFixture.onDemand("a"),
        DatabaseFixture.onDemand("b"),
        DatabaseFixture.polled("p"));
  }

  @Test
  void onDemandPointsAreAskedForOnlyIfOneIsTooOld() {
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.pass(DatabaseFixture.MAX_AGE);
    assertThat(
            fixture.database.refresh(
                List.of("d/a", "d/p", "d/online", "e/x"), DatabaseFixture.WITHIN))
        .isEmpty();
    CompletableFuture<List<String>> query = ask("d/a", "d/b", "d/p", "d/b");
    assertThat(requests()).extracting(RefreshRequest::points).containsExactly(List.of("a", "b"));
    fixture.reply("d", DatabaseFixture.good("a", 1), DatabaseFixture.good("b", 2));
    assertThat(query).isNotDone();
    done(0, "");
    assertThat(query).isCompletedWithValue(List.of("GOOD 1", "GOOD 2", "WAITING null", "GOOD 2"));
  }

  @Test
  void requestsThatAreCoveredShareOneExchange() {
    CompletableFuture<List<String>> first = ask("d/a", "d/b");
    fixture.reply("d", DatabaseFixture.good("a", 1));
    CompletableFuture<List<String>> second = ask("d/a", "d/b");
    CompletableFuture<List<String>> part = ask("d/b");
    fixture.reply("d", DatabaseFixture.good("b", 2));
    done(0, "");
    assertThat(requests()).hasSize(1);
    assertThat(List.of(first, second))
        .allMatch(query -> List.of("GOOD 1", "GOOD 2").equals(query.getNow(null)));
    assertThat(part).isCompletedWithValue(List.of("GOOD 2"));
  }

  @Test
  void aQueryWaitsForAllItsDevices() {
    fixture.declare("e", DatabaseFixture.onDemand("a"));
    CompletableFuture<List<String>> query = ask("d/a", "e/a");
    fixture.reply("d", DatabaseFixture.good("a", 1));
    done(0, "");
    assertThat(query).isNotDone();
    fixture.reply("e", Sample.fault("a", "locked out"));
    done(1, "");
    assertThat(query).isCompletedWithValue(List.of("GOOD 1", "FAULT null"));
  }

  @Test
  void anOldValueIsNotGoodWhenItsRefreshFails() {
    readLongAgo();
    CompletableFuture<List<Reading>> query =
        fixture
            .database
            .refresh(List.of("d/a"), DatabaseFixture.WITHIN)
            .orElseThrow()
            .toCompletableFuture();
    done(0, "no reply");
    assertThat(query.getNow(List.of()))
        .extracting(reading -> DatabaseFixture.shown(reading) + " " + reading.reason())
        .containsExactly("STALE 1 no reply");
  }

  @Test
  void anOldValueIsNotGoodWhenTheDriverClaimsSuccessWithoutReadingIt() {
    readLongAgo();
    CompletableFuture<List<String>> query = ask("d/a");
    done(0, "");
    assertThat(query).isCompletedWithValue(List.of("STALE 1"));
  }

  @Test
  void aQueryEndsExactlyAtItsDeadline() {
    readLongAgo();
    CompletableFuture<List<String>> query = ask(Duration.ofMillis(300), "d/a");
    fixture.pass(Duration.ofMillis(299));
    assertThat(query).isNotDone();
    fixture.pass(Duration.ofMillis(1));
    assertThat(query).isCompletedWithValue(List.of("STALE 1"));
  }

  @Test
  void aQueryThatOutlastsTheRequestItJoinedAsksAgain() {
    ask(Duration.ofSeconds(1), "d/a");
    CompletableFuture<List<String>> patient = ask("d/a");
    fixture.pass(Duration.ofSeconds(1));
    fixture.reply("d", DatabaseFixture.good("a", 4));
    done(1, "");
    assertThat(patient).isCompletedWithValue(List.of("GOOD 4"));
  }

  @Test
  void aValueReadForTheQueryIsGoodHoweverLongTheOthersTook() {
    CompletableFuture<List<String>> query = ask(Duration.ofMinutes(1), "d/a", "d/b");
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.pass(Duration.ofSeconds(20));
    fixture.reply("d", DatabaseFixture.good("b", 2));
    done(0, "");
    assertThat(query).isCompletedWithValue(List.of("GOOD 1", "GOOD 2"));
  }

  @Test
  void aWaitingRequestIsSentAgainToTheNextDriver() {
    CompletableFuture<List<String>> query = ask("d/a");
    declare();
    assertThat(requests()).hasSize(2).containsOnly(requests().get(0));
    fixture.reply("d", DatabaseFixture.good("a", 1));
    done(1, "");
    assertThat(query).isCompletedWithValue(List.of("GOOD 1"));
  }

  @Test
  void aMasterSeesTheEffectOfItsOwnWriteEvenOnAPolledPoint() {
    fixture.reply("d", DatabaseFixture.good("p", 1));
    fixture.write("d/p", 2);
    fixture.answer(Outcome.CONFIRMED);
    assertThat(fixture.database.settling("d/p")).isTrue();
    CompletableFuture<List<String>> query = ask("d/p");
    fixture.reply("d", DatabaseFixture.good("p", 2));
    done(0, "");
    assertThat(query).isCompletedWithValue(List.of("GOOD 2"));
    assertThat(fixture.database.settling("d/p")).isFalse();
    assertThat(fixture.database.refresh(List.of("d/p"), DatabaseFixture.WITHIN)).isEmpty();
  }

  @Test
  void aQueryAfterAWriteDoesNotShareAReadFromBeforeIt() {
    ask("d/a", "d/b");
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.write("d/a", 2);
    fixture.answer(Outcome.CONFIRMED);
    CompletableFuture<List<String>> query = ask("d/a");
    fixture.reply("d", DatabaseFixture.good("b", 1));
    done(0, "");
    assertThat(query).isNotDone();
    fixture.reply("d", DatabaseFixture.good("a", 2));
    done(1, "");
    assertThat(query).isCompletedWithValue(List.of("GOOD 2"));
  }

  @Test
  void aWriteOnlyPointIsNeverAskedForAndNeverSettles() {
    fixture.declare(
        "d",
        new Declaration.Point(
            DatabaseFixture.info("w", ValueType.INTEGER, Access.WRITE),
            true,
            DatabaseFixture.STALE));
    fixture.write("d/w", 1);
    fixture.answer(Outcome.CONFIRMED);
    assertThat(fixture.database.refresh(List.of("d/w"), DatabaseFixture.WITHIN)).isEmpty();
    assertThat(fixture.database.settling("d/w")).isFalse();
    assertThat(fixture.read("d/w").reason()).isEqualTo("the point is write-only");
  }

  @Test
  void deletingTheDeviceOrStoppingTheDatabaseEndsAQuery() {
    fixture.declare("e", DatabaseFixture.onDemand("a"));
    CompletableFuture<List<String>> deleted = ask("e/a");
    CompletableFuture<List<String>> stopped = ask("d/a");
    fixture.bus.send(new Roster("driver", Set.of("d")));
    assertThat(deleted).isCompletedWithValue(List.of("WAITING null"));
    assertThat(stopped).isNotDone();
    fixture.database.close();
    assertThat(stopped).isCompletedWithValue(List.of("WAITING null"));
    assertThat(ask("d/b")).isDone();
  }

  @Test
  void queriesAndRequestsAreBounded() {
    fixture.declare(
        "e",
        IntStream.range(0, 70)
            .mapToObj(n -> DatabaseFixture.onDemand("p" + n))
            .toArray(Declaration.Point[]::new));
    assertThat(IntStream.range(0, 70).filter(n -> !ask("e/p" + n).isDone())).hasSize(64);
    assertThat(IntStream.range(0, 2000).filter(n -> !ask("d/a").isDone())).hasSize(1024 - 64);
    assertThat(requests()).hasSize(65);
  }

  private void readLongAgo() {
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.pass(Duration.ofMillis(1100));
  }

  private CompletableFuture<List<String>> ask(String... points) {
    return ask(DatabaseFixture.WITHIN, points);
  }

  private CompletableFuture<List<String>> ask(Duration within, String... points) {
    return fixture
        .database
        .refresh(List.of(points), within)
        .orElseThrow()
        .thenApply(readings -> readings.stream().map(DatabaseFixture::shown).toList())
        .toCompletableFuture();
  }

  private List<RefreshRequest> requests() {
    return fixture.bus.sent(RefreshRequest.class);
  }

  private void done(int index, String failure) {
    RefreshRequest request = requests().get(index);
    fixture.bus.send(new RefreshDone(request.id(), request.device(), failure));
  }
}
