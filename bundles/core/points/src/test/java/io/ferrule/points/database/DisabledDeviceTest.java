package io.ferrule.points.database;

import static io.ferrule.points.database.DatabaseFixture.declaration;
import static io.ferrule.points.database.DatabaseFixture.good;
import static io.ferrule.points.database.DatabaseFixture.outcome;
import static io.ferrule.points.database.DatabaseFixture.polled;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.api.event.Roster;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult.Outcome;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DisabledDeviceTest {
  private static final DisabledDevices DISABLED =
      new DisabledDevices(List.of(declaration("d", "1", false, polled("a"))), Set.of("d"));

  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void declare() {
    fixture.declare("d", polled("a"));
    fixture.reply("d", good("a", 5));
  }

  @Test
  void itsPointsStayButAreNotGoodWhateverItsDriverStillSays() {
    disable();
    fixture.reply("d", good("a", 6));
    fixture.bus.send(new DeviceStatus("d", true, "", 0, 0));
    fixture.declare("d", polled("b"));
    fixture.bus.send(new Roster("driver", Set.of()));
    assertThat(fixture.query("d/a", "d/online"))
        .isCompletedWithValue(List.of("OFFLINE 5", "GOOD false"));
    assertThat(fixture.read("d/a").reason()).isEqualTo("the device is disabled");
  }

  @Test
  void noWriteWaitsForIt() {
    PendingWrite waiting = fixture.write("d/a", 1);
    disable();
    assertThat(outcome(waiting)).isEqualTo(Outcome.NOT_SENT);
    assertThat(DatabaseFixture.reason(fixture.write("d/a", 1))).isEqualTo("d is disabled");
  }

  @Test
  void itKeepsItsSlotsAndIsGoodOnceEnabledAndRead() {
    fixture.database.command("d/a", 8, Value.of(5), "bms", DatabaseFixture.WITHIN);
    fixture.answer(Outcome.CONFIRMED);
    disable();
    fixture.bus.send(new DisabledDevices(List.of(), Set.of("d")));
    fixture.declare("d", polled("a"));
    assertThat(fixture.shown("d/a")).isEqualTo("OFFLINE 5");
    fixture.reply("d", good("a", 6));
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 6");
    assertThat(fixture.database.priorities("d/a")).containsOnlyKeys(8);
  }

  @Test
  void itIsDeletedWithItsConfiguration() {
    disable();
    fixture.bus.send(new DisabledDevices(List.of(), Set.of()));
    assertThat(fixture.database.devices()).isEmpty();
  }

  @Test
  void itsStoredSlotsOutliveARestartButNotItsDeletion(@TempDir Path folder) {
    DatabaseFixture before = new DatabaseFixture(folder.resolve("slots"), "boot", Runnable::run);
    before.declare("d", polled("a"));
    before.database.command("d/a", 8, Value.of(5), "bms", DatabaseFixture.WITHIN);
    before.answer(Outcome.CONFIRMED);
    before.database.close();

    DatabaseFixture after = new DatabaseFixture(folder.resolve("slots"), "boot", Runnable::run);
    after.bus.send(DISABLED);
    after.bus.send(new Roster("driver", Set.of()));
    after.bus.send(DISABLED);
    assertThat(after.database.priorities("d/a")).containsOnlyKeys(8);
    after.bus.send(new DisabledDevices(List.of(), Set.of()));
    after.declare("d", polled("a"));
    assertThat(after.database.priorities("d/a")).isEmpty();
  }

  private void disable() {
    fixture.bus.send(DISABLED);
  }
}
