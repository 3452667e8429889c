package io.ferrule.points;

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

class ChangesTest {
  private final Rig rig = new Rig();

  @BeforeEach
  void settle() {
    rig.declare("d", Rig.polled("a"), Rig.polled("b"));
    rig.reply("d", Rig.good("a", 1), Rig.good("b", 1));
    assertThat(next().devices()).containsExactly("d");
  }

  @Test
  void changesAreMergedAndTheNewestWins() {
    for (int value = 2; value <= 1000; value++) {
      rig.reply("d", Rig.good("a", value), Rig.good("b", 1));
    }
    assertThat(shown(next())).isEqualTo(Map.of("d/a", "GOOD 1000"));
    assertThat(rig.database.announce()).isFalse();
  }

  @Test
  void theSameValuesAndTheSameDeclarationAreNoNews() {
    rig.reply("d", Rig.good("a", 1));
    rig.declare("d", Rig.polled("a"), Rig.polled("b"));
    rig.pass(Duration.ofSeconds(5));
    assertThat(rig.database.announce()).isFalse();
  }

  @Test
  void turningStaleAndGoodAgainIsNews() {
    rig.pass(Duration.ofSeconds(10));
    rig.reply("d", Rig.good("b", 1));
    rig.pass(Duration.ofSeconds(6));
    assertThat(shown(next())).isEqualTo(Map.of("d/a", "STALE 1"));
    rig.pass(Duration.ofSeconds(10));
    assertThat(shown(next())).isEqualTo(Map.of("d/b", "STALE 1", "d/online", "GOOD false"));
    rig.reply("d", Rig.good("a", 1));
    assertThat(shown(next())).isEqualTo(Map.of("d/a", "GOOD 1", "d/online", "GOOD true"));
  }

  @Test
  void goingOfflineIsNews() {
    rig.offline("d");
    assertThat(shown(next()))
        .containsEntry("d/a", "OFFLINE 1")
        .containsEntry("d/online", "GOOD false");
  }

  @Test
  void aDeletedDeviceIsNamedAndItsPointsAreNot() {
    rig.offline("d");
    rig.bus.send(new Roster("driver", Set.of()));
    assertThat(next()).isEqualTo(new Changes(Map.of(), Set.of("d")));
  }

  @Test
  void aPointThatLosesItsValueToAnotherBoxIsNews() {
    rig.bus.send(Rig.declaration("d", "2", false, Rig.polled("a"), Rig.polled("b")));
    assertThat(shown(next())).containsEntry("d/a", "WAITING null");
  }

  @Test
  void aLargeChangeComesInSeveralEvents() {
    rig.declare(
        "d",
        IntStream.range(0, 5000)
            .mapToObj(n -> Rig.polled("p" + n))
            .toArray(Declaration.Point[]::new));
    rig.reply(
        "d", IntStream.range(0, 5000).mapToObj(n -> Rig.good("p" + n, n)).toArray(Sample[]::new));
    assertThat(next().points()).hasSize(4096);
    assertThat(next().points()).hasSize(904);
  }

  private Changes next() {
    rig.bus.clear();
    assertThat(rig.database.announce()).isTrue();
    return rig.bus.sent(Changes.class).get(0);
  }

  private static Map<String, String> shown(Changes changes) {
    return changes.points().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> Rig.shown(each.getValue())));
  }
}
