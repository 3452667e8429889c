package io.ferrule.points;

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

class SelectionTest {
  private final Rig rig = new Rig();
  private final Selection selection = rig.database.select(List.of("d/a", "d/b"));

  @BeforeEach
  void declare() {
    rig.declare("d", Rig.polled("a"), Rig.polled("b"), Rig.onDemand("c"));
  }

  @Test
  void aValueTurnsStaleOnTimeEvenBetweenTicks() {
    rig.pass(Duration.ofMillis(300));
    rig.reply("d", Rig.good("a", 1), Rig.good("b", 2));
    rig.pass(Rig.STALE.minusNanos(1));
    assertThat(selection.read()).isSameAs(selection.read()).allMatch(reading -> reading.good());
    rig.pass(Duration.ofNanos(1));
    assertThat(selection.read()).map(Rig::shown).containsExactly("STALE 1", "STALE 2");
  }

  @Test
  void aWrittenPointOrOneOnDemandIsRefreshed() {
    rig.reply("d", Rig.good("a", 1), Rig.good("b", 2), Rig.good("c", 3));
    Selection demanded = rig.database.select(List.of("d/c"));
    assertThat(selection.refresh(Rig.WITHIN)).isEmpty();
    assertThat(demanded.refresh(Rig.WITHIN)).isEmpty();
    rig.pass(Rig.MAX_AGE.plusNanos(1));
    assertThat(demanded.refresh(Rig.WITHIN)).isPresent();
    rig.write("d/a", 5);
    rig.answer(Outcome.CONFIRMED);
    assertThat(selection.refresh(Rig.WITHIN)).isPresent();
  }

  @Test
  void whateverHappensItGivesWhatAPlainReadGives() {
    Random random = new Random(31);
    List<String> withStatus = List.of("d/a", "d/timeout");
    Selection other = rig.database.select(withStatus);
    for (int step = 0; step < 5000; step++) {
      switch (random.nextInt(12)) {
        case 0 -> rig.offline("d");
        case 1 -> rig.bus.send(new Roster("driver", Set.of()));
        case 2, 3 -> declare();
        case 4, 5 -> rig.reply("d", Rig.good("a", step));
        case 6 -> rig.reply("d", Rig.good("b", step));
        default -> rig.pass(Duration.ofMillis(random.nextInt(1 << random.nextInt(17))));
      }
      assertThat(selection.read()).isEqualTo(rig.database.read(List.of("d/a", "d/b")));
      assertThat(other.read()).isEqualTo(rig.database.read(withStatus));
    }
  }
}
