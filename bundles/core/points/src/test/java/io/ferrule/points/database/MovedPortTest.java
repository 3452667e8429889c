package io.ferrule.points.database;

import static io.ferrule.points.database.DatabaseFixture.WITHIN;
import static io.ferrule.points.database.DatabaseFixture.good;
import static io.ferrule.points.database.DatabaseFixture.outcome;
import static io.ferrule.points.database.DatabaseFixture.polled;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MovedPortTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void commandTheOldDevice() {
    fixture.endpoint = Optional.of("tcp://10.0.0.1:502");
    fixture.declare("d", polled("a"), polled("b"));
    fixture.database.command("d/a", 8, Value.of(5), "bms", WITHIN);
    fixture.answer(Outcome.CONFIRMED);
    fixture.reply("d", good("a", 5));
  }

  @Test
  void valuesSlotsAndWaitingWritesAreDroppedThoughNoDriverRuns() {
    PendingWrite waiting = fixture.write("d/b", 1);
    fixture.endpoint = Optional.of("tcp://10.0.0.2:502");
    fixture.pass(Duration.ofSeconds(1));
    assertThat(fixture.shown("d/a")).isEqualTo("WAITING null");
    assertThat(fixture.database.priorities("d/a")).isEmpty();
    assertThat(outcome(waiting)).isEqualTo(Outcome.NOT_SENT);
    fixture.reply("d", good("a", 9));
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 9");
  }

  @Test
  void aWriteForTheOldDeviceCannotBeClaimedEvenAtOnce() {
    fixture.write("d/b", 1);
    fixture.endpoint = Optional.of("/dev/ttyUSB1");
    assertThat(fixture.database.claim(fixture.lastWrite().id())).isFalse();
  }

  @Test
  void theNextDriverStartsWithNothingOfTheOldDevice() {
    fixture.endpoint = Optional.of("tcp://10.0.0.2:502");
    fixture.declare("d", polled("a"), polled("b"));
    assertThat(fixture.shown("d/a")).isEqualTo("WAITING null");
  }

  @Test
  void aPortThatIsGoneForAWhileIsComparedWithWhereItLedBefore() {
    fixture.endpoint = Optional.empty();
    fixture.declare("d", polled("a"), polled("b"));
    fixture.endpoint = Optional.of("tcp://10.0.0.1:502");
    fixture.pass(Duration.ofSeconds(1));
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 5");
    fixture.endpoint = Optional.empty();
    fixture.pass(Duration.ofSeconds(1));
    fixture.endpoint = Optional.of("tcp://10.0.0.2:502");
    fixture.pass(Duration.ofSeconds(1));
    assertThat(fixture.shown("d/a")).isEqualTo("WAITING null");
  }
}
