package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Changes;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Sample;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ChangeEventsTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void settle() {
    fixture.declare("d", DatabaseFixture.polled("a"), DatabaseFixture.polled("b"));
    fixture.reply("d", DatabaseFixture.good("a", 1), DatabaseFixture.good("b", 1));
    assertThat(next().devices()).containsExactly("d");
  }

  @Test
  void changesAreMergedAndTheNewestWins() {
    for (int value = 2; value <= 1000; value++) {
      fixture.reply("d", DatabaseFixture.good("a", value), DatabaseFixture.good("b", 1));
    }
    assertThat(shown(next())).isEqualTo(Map.of("d/a", "GOOD 1000"));
    assertThat(fixture.database.publishChanges()).isFalse();
  }

  @Test
  void theSameValuesAndTheSameDeclarationAreNotAChange() {
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.declare("d", DatabaseFixture.polled("a"), DatabaseFixture.polled("b"));
    fixture.pass(Duration.ofSeconds(5));
    assertThat(fixture.database.publishChanges()).isFalse();
  }

  @Test
  void turningStaleAndGoodAgainIsAChange() {
    fixture.pass(Duration.ofSeconds(10));
    fixture.reply("d", DatabaseFixture.good("b", 1));
    fixture.pass(Duration.ofSeconds(6));
    assertThat(shown(next())).isEqualTo(Map.of("d/a", "STALE 1"));
    fixture.pass(Duration.ofSeconds(10));
    assertThat(shown(next())).isEqualTo(Map.of("d/b", "STALE 1", "d/online", "GOOD false"));
    fixture.reply("d", DatabaseFixture.good("a", 1));
    assertThat(shown(next())).isEqualTo(Map.of("d/a", "GOOD 1", "d/online", "GOOD true"));
  }

  @Test
  void goingOfflineIsAChange() {
    fixture.offline("d");
    assertThat(shown(next()))
        .containsEntry("d/a", "OFFLINE 1")
        .containsEntry("d/online", "GOOD false");
  }

  @Test
  void aDeletedDeviceIsNamedAndItsPointsAreNot() {
    fixture.offline("d");
    fixture.bus.send(new Roster("driver", Set.of()));
    assertThat(next()).isEqualTo(new Changes(Map.of(), Set.of("d")));
  }

  @Test
  void aPointThatLosesItsValueToAnotherDeviceIsAChange() {
    fixture.bus.send(
        DatabaseFixture.declaration(
            "d", "2", false, DatabaseFixture.polled("a"), DatabaseFixture.polled("b")));
    assertThat(shown(next())).containsEntry("d/a", "WAITING null");
  }

  @Test
  void aLargeChangeComesInSeveralEvents() {
    fixture.declare(
        "d",
        IntStream.range(0, 5000)
            .mapToObj(n -> DatabaseFixture.polled("p" + n))
            .toArray(Declaration.Point[]::new));
    fixture.reply(
        "d",
        IntStream.range(0, 5000)
            .mapToObj(n -> DatabaseFixture.good("p" + n, n))
            .toArray(Sample[]::new));
    assertThat(next().points()).hasSize(4096);
    assertThat(next().points()).hasSize(904);
  }

  private Changes next() {
    fixture.bus.clear();
    assertThat(fixture.database.publishChanges()).isTrue();
    return fixture.bus.sent(Changes.class).get(0);
  }

  private static Map<String, String> shown(Changes changes) {
    return changes.points().entrySet().stream()
        .collect(
            Collectors.toMap(Map.Entry::getKey, each -> DatabaseFixture.shown(each.getValue())));
  }
}
