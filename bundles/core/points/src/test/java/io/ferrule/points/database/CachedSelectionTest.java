package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Roster;
import io.ferrule.api.point.Selection;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CachedSelectionTest {
  private final DatabaseFixture fixture = new DatabaseFixture();
  private final Selection selection = fixture.database.select(List.of("d/a", "d/b"));

  @BeforeEach
  void declare() {
    fixture.declare(
        "d",
        DatabaseFixture.polled("a"),
        DatabaseFixture.polled("b"),
        DatabaseFixture.onDemand("c"));
  }

  @Test
  void aValueTurnsStaleOnTimeEvenBetweenTicks() {
    fixture.pass(Duration.ofMillis(300));
    fixture.reply("d", DatabaseFixture.good("a", 1), DatabaseFixture.good("b", 2));
    fixture.pass(DatabaseFixture.STALE.minusNanos(1));
    assertThat(selection.read()).isSameAs(selection.read()).allMatch(reading -> reading.good());
    fixture.pass(Duration.ofNanos(1));
    assertThat(selection.read()).map(DatabaseFixture::shown).containsExactly("STALE 1", "STALE 2");
  }

  @Test
  void aWrittenPointOrOneOnDemandIsRefreshed() {
    fixture.reply(
        "d",
        DatabaseFixture.good("a", 1),
        DatabaseFixture.good("b", 2),
        DatabaseFixture.good("c", 3));
    Selection demanded = fixture.database.select(List.of("d/c"));
    assertThat(selection.refresh(DatabaseFixture.WITHIN)).isEmpty();
    assertThat(demanded.refresh(DatabaseFixture.WITHIN)).isEmpty();
    fixture.pass(DatabaseFixture.MAX_AGE.plusNanos(1));
    assertThat(demanded.refresh(DatabaseFixture.WITHIN)).isPresent();
    fixture.write("d/a", 5);
    fixture.answer(Outcome.CONFIRMED);
    assertThat(selection.refresh(DatabaseFixture.WITHIN)).isPresent();
  }

  @Test
  void whateverHappensItGivesWhatAPlainReadGives() {
    Random random = new Random(31);
    List<String> withStatus = List.of("d/a", "d/timeout");
    Selection other = fixture.database.select(withStatus);
    for (int step = 0; step < 5000; step++) {
      switch (random.nextInt(12)) {
        case 0 -> fixture.offline("d");
        case 1 -> fixture.bus.send(new Roster("driver", Set.of()));
        case 2, 3 -> declare();
        case 4, 5 -> fixture.reply("d", DatabaseFixture.good("a", step));
        case 6 -> fixture.reply("d", DatabaseFixture.good("b", step));
        default -> fixture.pass(Duration.ofMillis(random.nextInt(1 << random.nextInt(17))));
      }
      assertThat(selection.read()).isEqualTo(fixture.database.read(List.of("d/a", "d/b")));
      assertThat(other.read()).isEqualTo(fixture.database.read(withStatus));
    }
  }
}
