package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.api.event.Roster;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.WriteResult.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A database that is not closed was killed. One with another boot id follows a power cut. */
class StoredSlotsTest {
  @TempDir Path folder;
  private Path file;
  private DatabaseFixture fixture;
  private int boot;

  @BeforeEach
  void start() {
    file = folder.resolve("priorities");
    restart(false);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void slotsSurviveAndNothingIsWrittenUntilTheNextCommand(boolean powerCut) {
    command("d/a", 8, 80);
    command("d/a", 16, 1);
    command("d/a", 3, 30);
    command("d/a", 3, null);
    restart(powerCut);
    fixture.pass(Duration.ofHours(1));
    assertThat(slots()).isEqualTo(Map.of(8, Value.of(80), 16, Value.of(1)));
    assertThat(fixture.writeRequests()).isEmpty();
    command("d/a", 3, null);
    assertThat(fixture.lastWrite().writes().get(0).value()).isEqualTo(Value.of(80));
  }

  @Test
  void everyTypeOfValueAndAnyNameSurvives() {
    Map<ValueType, Value> values =
        Map.of(
            ValueType.BOOL, Value.of(true),
            ValueType.INTEGER, Value.ofUnsigned(-1),
            ValueType.REAL, Value.of(0.1),
            ValueType.TEXT, Value.of(" a=b%\n°C "));
    Declaration.Point[] points =
        values.keySet().stream()
            .map(
                type ->
                    DatabaseFixture.polled(
                        DatabaseFixture.info("é " + type, type, Access.READ_WRITE)))
            .toArray(Declaration.Point[]::new);
    fixture.declare("air unit", points);
    values.forEach((type, value) -> send("air unit/é " + type, 8, value));
    restart(false);
    fixture.declare("air unit", points);
    values.forEach(
        (type, value) ->
            assertThat(fixture.database.priorities("air unit/é " + type))
                .isEqualTo(Map.of(8, value)));
  }

  @Test
  void theAnswerWaitsForTheSave() {
    List<Runnable> saves = new ArrayList<>();
    fixture = new DatabaseFixture(file, "boot", saves::add);
    fixture.declare("d", DatabaseFixture.polled("a"));
    PendingWrite command = send("d/a", 8, Value.of(80));
    assertThat(DatabaseFixture.outcome(command)).isNull();
    saves.remove(0).run();
    assertThat(DatabaseFixture.outcome(command)).isEqualTo(Outcome.CONFIRMED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"unit", "address", "encoding", "read-only", "row deleted", "device deleted"})
  void aSlotReachesNoOtherPointAndDoesNotReturnWithItsOwn(String change) {
    command("d/a", 8, 80);
    fixture = new DatabaseFixture(file, "boot " + boot, Runnable::run);
    PointInfo info =
        new PointInfo(
            change.equals("row deleted") ? "b" : "a",
            ValueType.INTEGER,
            change.equals("read-only") ? Access.READ : Access.READ_WRITE,
            change.equals("address") ? "other" : "a",
            change.equals("encoding") ? "int16 x10" : "",
            "",
            "",
            null,
            null,
            List.of());
    fixture.bus.send(
        change.equals("device deleted")
            ? new Roster("driver", Set.of())
            : DatabaseFixture.declaration(
                "d", change.equals("unit") ? "2" : "1", false, DatabaseFixture.polled(info)));
    assertThat(slots()).isEmpty();
    restart(true);
    assertThat(slots()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"tcp://old:502, 1", "tcp://new:502, 0"})
  void slotsWaitUntilItIsKnownThatThePortLeadsToTheSameDevice(String endpoint, int kept) {
    fixture.endpoint = Optional.of("tcp://old:502");
    command("d/a", 8, 80);
    restart(false);
    assertThat(slots()).isEmpty();
    assertThat(DatabaseFixture.outcome(send("d/a", 8, null))).isEqualTo(Outcome.NOT_SENT);
    fixture.endpoint = Optional.of(endpoint);
    fixture.pass(Duration.ofSeconds(2));
    assertThat(slots()).hasSize(kept);
    assertThat(fixture.writeRequests()).isEmpty();
  }

  @Test
  void aDisabledDeviceKeepsItsSlotsUntilItIsDeleted() {
    command("d/a", 8, 80);
    Declaration device = DatabaseFixture.declaration("d", "1", false, DatabaseFixture.polled("a"));
    for (int start = 0; start < 2; start++) {
      fixture = new DatabaseFixture(file, "boot " + boot, Runnable::run);
      fixture.bus.send(new DisabledDevices(List.of(device), Set.of("d")));
      fixture.bus.send(new Roster("driver", Set.of()));
      assertThat(slots()).containsOnlyKeys(8);
    }
    fixture.bus.send(new DisabledDevices(List.of(), Set.of()));
    restart(true);
    assertThat(slots()).isEmpty();
  }

  @Test
  void aCommandThatEndsAfterItsDeviceChangedIsNotStored() {
    fixture.database.command("d/a", 8, Value.of(80), "bms", DatabaseFixture.WITHIN);
    assertThat(fixture.database.claim(fixture.lastWrite().id())).isTrue();
    fixture.bus.send(DatabaseFixture.declaration("d", "2", false, DatabaseFixture.polled("a")));
    fixture.done(fixture.lastWrite(), Outcome.CONFIRMED);
    restart(false);
    assertThat(slots()).isEmpty();
  }

  @Test
  void aKillLosesNothingAndAPowerCutNeverFillsAFreedSlot() {
    Random random = new Random(13);
    Map<Integer, Value> expected = new HashMap<>();
    Map<Integer, List<Value>> sinceFreed = new HashMap<>();
    for (int step = 0; step < 300; step++) {
      int priority = 1 + random.nextInt(4);
      int choice = random.nextInt(20);
      if (choice < 10) {
        command("d/a", priority, step);
        expected.put(priority, Value.of(step));
        sinceFreed.computeIfAbsent(priority, absent -> new ArrayList<>()).add(Value.of(step));
      } else if (choice < 15) {
        command("d/a", priority, null);
        expected.remove(priority);
        sinceFreed.remove(priority);
      } else if (choice < 18) {
        fixture.pass(Duration.ofSeconds(random.nextInt(300)));
      } else if (choice == 18) {
        restart(false);
        assertThat(slots()).isEqualTo(expected);
      } else {
        restart(true);
        slots().forEach((slot, value) -> assertThat(sinceFreed.get(slot)).contains(value));
        expected = new HashMap<>(slots());
      }
    }
  }

  @Test
  void aPowerCutLosesNothingOlderThanTenMinutesAndNothingAfterAnOrderlyStop() {
    command("d/a", 8, 80);
    command("d/a", 8, null);
    command("d/a", 8, 81);
    fixture.pass(Duration.ofMinutes(10));
    restart(true);
    assertThat(slots()).isEqualTo(Map.of(8, Value.of(81)));
    command("d/a", 8, 82);
    command("d/a", 8, 83);
    fixture.database.close();
    restart(true);
    assertThat(slots()).isEqualTo(Map.of(8, Value.of(83)));
  }

  @ParameterizedTest
  @CsvSource({"false, 22", "true, 20"})
  void tenLoopsThatWriteEachSecondForAnHourSyncLittle(boolean releasing, int mostSaves)
      throws IOException {
    fixture.declare(
        "d",
        IntStream.range(0, 10)
            .mapToObj(n -> DatabaseFixture.polled("p" + n))
            .toArray(Declaration.Point[]::new));
    Object seen = "";
    int saves = 0;
    long bytes = 0;
    for (int second = 0; second < 3600; second++) {
      for (int n = 0; n < 10; n++) {
        command("d/p" + n, 8, releasing && (second + n) % 2 == 1 ? null : second);
        BasicFileAttributes now =
            Files.exists(file) ? Files.readAttributes(file, BasicFileAttributes.class) : null;
        if (now != null && !seen.equals(now.fileKey())) {
          seen = now.fileKey();
          saves++;
          bytes += now.size();
        }
      }
      fixture.pass(Duration.ofSeconds(1));
      fixture.bus.clear();
    }
    assertThat(saves).isBetween(1, mostSaves);
    assertThat(bytes).isLessThan(20_000);
    assertThat(Files.size(folder.resolve("priorities.recent"))).isLessThan(4096);
  }

  @Test
  void aFileThatIsDamagedAnywhereGivesNoWrongSlot() throws IOException {
    command("d/a", 8, 80);
    command("d/a", 9, 90);
    Map<Integer, Value> right = slots();
    for (Path damaged : List.of(folder.resolve("priorities.recent"), file)) {
      byte[] whole = Files.readAllBytes(damaged);
      for (int at = 0; at < whole.length - 1; at += 7) {
        byte[] flipped = whole.clone();
        flipped[at] ^= 1;
        for (byte[] bytes : List.of(flipped, Arrays.copyOf(whole, at))) {
          byte[] synced = Files.exists(file) ? Files.readAllBytes(file) : whole;
          Files.write(damaged, bytes);
          restart(damaged.equals(file));
          assertThat(right.entrySet()).containsAll(slots().entrySet());
          if (!damaged.equals(file)) {
            Files.write(file, synced);
          }
        }
      }
    }
    assertThat(slots()).isEmpty();
    assertThat(fixture.log).singleElement().asString().contains(file + " is damaged");
    assertThat(folder.resolve("priorities.damaged")).exists();
  }

  @Test
  void whileNothingCanBeSavedCommandsWorkAndAFreedSlotStaysFree() throws IOException {
    command("d/a", 8, 80);
    command("d/a", 9, 90);
    // As on a full disk, no new file can be made, but one can be deleted.
    Path obstacle = Files.createDirectories(folder.resolve(".priorities.part/x"));
    command("d/a", 8, null);
    command("d/a", 10, 100);
    assertThat(fixture.log).filteredOn(line -> line.contains("cannot be saved")).hasSize(1);
    assertThat(file).doesNotExist();
    Files.delete(obstacle);
    fixture.pass(Duration.ofSeconds(11));
    restart(true);
    assertThat(slots()).containsOnlyKeys(9, 10);
  }

  private void restart(boolean powerCut) {
    boot += powerCut ? 1 : 0;
    fixture = new DatabaseFixture(file, "boot " + boot, Runnable::run);
    fixture.declare("d", DatabaseFixture.polled("a"));
  }

  private Map<Integer, Value> slots() {
    return fixture.database.priorities("d/a");
  }

  private void command(String point, int priority, @Nullable Integer value) {
    assertThat(
            DatabaseFixture.outcome(send(point, priority, value == null ? null : Value.of(value))))
        .isEqualTo(Outcome.CONFIRMED);
  }

  private PendingWrite send(String point, int priority, @Nullable Value value) {
    PendingWrite pending =
        fixture.database.command(point, priority, value, "bms", DatabaseFixture.WITHIN);
    if (DatabaseFixture.outcome(pending) == null) {
      fixture.answer(Outcome.CONFIRMED);
    }
    return pending;
  }
}
