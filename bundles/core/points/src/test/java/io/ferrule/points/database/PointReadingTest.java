package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeclarationWanted;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PointReadingTest {
  private final DatabaseFixture fixture = new DatabaseFixture();

  @BeforeEach
  void declare() {
    fixture.declare("d", DatabaseFixture.polled("a"), DatabaseFixture.polled("b"));
  }

  @Test
  void aPointWaitsUntilItIsReadAndSoDoesOneThatNobodyDeclared() {
    assertThat(fixture.database.read(List.of("d/a", "d/c", "e/a", "da", "d/", "")))
        .extracting(DatabaseFixture::shown)
        .hasSize(6)
        .containsOnly("WAITING null");
    assertThat(fixture.database.info("d/c")).isEmpty();
  }

  @Test
  void devicesAreSortedAndStatusPointsFollowTheTable() {
    fixture.declare("c", DatabaseFixture.polled("z/y"));
    assertThat(fixture.database.devices()).containsExactly("c", "d");
    assertThat(fixture.database.pointsOf("d"))
        .extracting(PointInfo::name)
        .containsExactly("a", "b", "online", "timeout", "fail-rate", "update-delay");
    assertThat(fixture.database.info("c/z/y")).isPresent();
    assertThat(fixture.database.info("d/online")).contains(StatusPoint.ONLINE.info());
  }

  @Test
  void aValueAgesByTimeAlone() {
    fixture.reply("d", Sample.good("a", Value.of(7), "00 07"));
    long readAt = fixture.now();
    fixture.pass(DatabaseFixture.STALE.minusNanos(1));
    assertThat(fixture.read("d/a"))
        .isEqualTo(new Reading(Value.of(7), Quality.GOOD, "", readAt, "00 07"));
    fixture.pass(Duration.ofNanos(1));
    assertThat(fixture.shown("d/a")).isEqualTo("STALE 7");
  }

  @Test
  void aFaultKeepsTheLastValueAndTouchesNoOtherPoint() {
    fixture.reply("d", DatabaseFixture.good("a", 1), DatabaseFixture.good("b", 2));
    fixture.reply("d", Sample.fault("a", "open loop"));
    assertThat(fixture.shown("d/a")).isEqualTo("FAULT 1");
    assertThat(fixture.read("d/a").reason()).isEqualTo("open loop");
    assertThat(fixture.shown("d/b")).isEqualTo("GOOD 2");
  }

  @Test
  void afterGoingOfflineEachPointIsGoodOnlyOnceItIsReadAgain() {
    fixture.reply("d", DatabaseFixture.good("a", 1), DatabaseFixture.good("b", 2));
    fixture.offline("d");
    fixture.bus.send(new DeviceStatus("d", true, "", 0, 0));
    fixture.reply("d", DatabaseFixture.good("a", 3));
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 3");
    assertThat(fixture.shown("d/b")).isEqualTo("OFFLINE 2");
    assertThat(fixture.read("d/b").reason()).isEqualTo("no reply");
  }

  @Test
  void aPointAddedToAnOfflineDeviceIsOffline() {
    fixture.offline("d");
    fixture.declare("d", DatabaseFixture.polled("c"));
    assertThat(fixture.shown("d/c")).isEqualTo("OFFLINE null");
  }

  @Test
  void aNewDeclarationKeepsOnlyTheValuesOfUnchangedPoints() {
    fixture.reply("d", DatabaseFixture.good("a", 1), DatabaseFixture.good("b", 2));
    fixture.declare("d", variant("a", "a", "", "kW"), variant("b", "b", "x10", ""));
    assertThat(fixture.shown("d/a")).isEqualTo("GOOD 1");
    assertThat(fixture.database.info("d/a").orElseThrow().unit()).isEqualTo("kW");
    assertThat(fixture.shown("d/b")).isEqualTo("WAITING null");
    fixture.declare("d", variant("a", "elsewhere", "", "kW"));
    assertThat(fixture.shown("d/a")).isEqualTo("WAITING null");
    assertThat(fixture.database.info("d/b")).isEmpty();
  }

  @Test
  void anotherDeviceUnderTheSameNameStartsWithNothing() {
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.bus.send(DatabaseFixture.declaration("d", "2", false, DatabaseFixture.polled("a")));
    assertThat(fixture.shown("d/a")).isEqualTo("WAITING null");
    assertThat(fixture.shown("d/online")).isEqualTo("GOOD false");
  }

  @Test
  void aRosterDeletesOnlyItsOwnDriversDevices() {
    fixture.bus.send(new Roster("another", Set.of()));
    assertThat(fixture.database.devices()).containsExactly("d");
    fixture.bus.send(new Roster("driver", Set.of()));
    assertThat(fixture.database.devices()).isEmpty();
  }

  @Test
  void anUnknownDeviceIsAskedToDeclareItselfOnceASecond() {
    fixture.reply("e", DatabaseFixture.good("a", 1));
    fixture.offline("e");
    assertThat(fixture.bus.sent(DeclarationWanted.class))
        .containsExactly(new DeclarationWanted("e"));
    fixture.pass(Duration.ofSeconds(1));
    fixture.reply("e", DatabaseFixture.good("a", 1));
    assertThat(fixture.bus.sent(DeclarationWanted.class)).hasSize(2);
  }

  @Test
  void statusPointsFollowTimeWhenTheDriverIsGone() {
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD false, GOOD true");
    fixture.reply("d", DatabaseFixture.good("a", 1));
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD true, GOOD false");
    fixture.pass(DatabaseFixture.STALE);
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD false, GOOD false");
    fixture.pass(DatabaseFixture.TIMEOUT.minus(DatabaseFixture.STALE));
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD false, GOOD true");
  }

  @Test
  void statusPointsFollowTheDriver() {
    fixture.reply("d", DatabaseFixture.good("a", 1));
    fixture.bus.send(new DeviceStatus("d", false, "no reply", 12.5, 0.25));
    assertThat(fixture.database.read(List.of("d/online", "d/fail-rate", "d/update-delay")))
        .extracting(DatabaseFixture::shown)
        .containsExactly("GOOD false", "GOOD 12.5", "GOOD 0.25");
  }

  @Test
  void aDeviceThatNobodyAsksIsNotSilent() {
    fixture.declare("e", DatabaseFixture.onDemand("a"));
    fixture.reply("e", DatabaseFixture.good("a", 1));
    fixture.pass(Duration.ofMinutes(5));
    assertThat(onlineAndTimeout("e")).isEqualTo("GOOD true, GOOD false");
    fixture.database.refresh(List.of("e/a"), DatabaseFixture.WITHIN);
    fixture.pass(DatabaseFixture.TIMEOUT);
    assertThat(onlineAndTimeout("e")).isEqualTo("GOOD false, GOOD true");
  }

  @Property(seed = "1", tries = 100)
  void everyNameFindsItsOwnPoint(@ForAll("names") Set<String> names) {
    DatabaseFixture own = new DatabaseFixture();
    List<String> all = List.copyOf(names);
    own.declare("Aa", all.stream().map(DatabaseFixture::polled).toArray(Declaration.Point[]::new));
    own.declare("BB", all.stream().map(DatabaseFixture::polled).toArray(Declaration.Point[]::new));
    own.reply(
        "Aa",
        all.stream()
            .map(name -> DatabaseFixture.good(name, all.indexOf(name)))
            .toArray(Sample[]::new));
    for (String name : all) {
      assertThat(own.database.read(List.of("Aa/" + name, "BB/" + name, "Aa/" + name + "?")))
          .extracting(DatabaseFixture::shown)
          .containsExactly("GOOD " + all.indexOf(name), "WAITING null", "WAITING null");
    }
  }

  /** "Aa" and "BB" have the same hash. */
  @Provide
  Arbitrary<Set<String>> names() {
    return Arbitraries.of("Aa", "BB", "/", "ü")
        .list()
        .ofMinSize(1)
        .ofMaxSize(5)
        .map(parts -> String.join("", parts))
        .set()
        .ofMaxSize(60);
  }

  private String onlineAndTimeout(String device) {
    return fixture.shown(device + "/online") + ", " + fixture.shown(device + "/timeout");
  }

  private static Declaration.Point variant(
      String name, String address, String encoding, String unit) {
    return DatabaseFixture.polled(
        new PointInfo(
            name,
            ValueType.INTEGER,
            Access.READ,
            address,
            encoding,
            unit,
            "",
            null,
            null,
            List.of()));
  }
}
