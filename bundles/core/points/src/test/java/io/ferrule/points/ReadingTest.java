package io.ferrule.points;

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

class ReadingTest {
  private final Rig rig = new Rig();

  @BeforeEach
  void declare() {
    rig.declare("d", Rig.polled("a"), Rig.polled("b"));
  }

  @Test
  void aPointWaitsUntilItIsReadAndSoDoesOneThatNobodyDeclared() {
    assertThat(rig.database.read(List.of("d/a", "d/c", "e/a", "da", "d/", "")))
        .extracting(Rig::shown)
        .hasSize(6)
        .containsOnly("WAITING null");
    assertThat(rig.database.info("d/c")).isEmpty();
  }

  @Test
  void devicesAreSortedAndStatusPointsFollowTheTable() {
    rig.declare("c", Rig.polled("z/y"));
    assertThat(rig.database.devices()).containsExactly("c", "d");
    assertThat(rig.database.pointsOf("d"))
        .extracting(PointInfo::name)
        .containsExactly("a", "b", "online", "timeout", "fail-rate", "update-delay");
    assertThat(rig.database.info("c/z/y")).isPresent();
    assertThat(rig.database.info("d/online")).contains(StatusPoint.ONLINE.info());
  }

  @Test
  void aValueAgesByTimeAlone() {
    rig.reply("d", Sample.good("a", Value.of(7), "00 07"));
    long readAt = rig.now();
    rig.pass(Rig.STALE.minusNanos(1));
    assertThat(rig.read("d/a"))
        .isEqualTo(new Reading(Value.of(7), Quality.GOOD, "", readAt, "00 07"));
    rig.pass(Duration.ofNanos(1));
    assertThat(rig.shown("d/a")).isEqualTo("STALE 7");
  }

  @Test
  void aFaultKeepsTheLastValueAndTouchesNoOtherPoint() {
    rig.reply("d", Rig.good("a", 1), Rig.good("b", 2));
    rig.reply("d", Sample.fault("a", "open loop"));
    assertThat(rig.shown("d/a")).isEqualTo("FAULT 1");
    assertThat(rig.read("d/a").reason()).isEqualTo("open loop");
    assertThat(rig.shown("d/b")).isEqualTo("GOOD 2");
  }

  @Test
  void afterGoingOfflineEachPointIsGoodOnlyOnceItIsReadAgain() {
    rig.reply("d", Rig.good("a", 1), Rig.good("b", 2));
    rig.offline("d");
    rig.bus.send(new DeviceStatus("d", true, "", 0, 0));
    rig.reply("d", Rig.good("a", 3));
    assertThat(rig.shown("d/a")).isEqualTo("GOOD 3");
    assertThat(rig.shown("d/b")).isEqualTo("OFFLINE 2");
    assertThat(rig.read("d/b").reason()).isEqualTo("no reply");
  }

  @Test
  void aPointAddedToAnOfflineDeviceIsOffline() {
    rig.offline("d");
    rig.declare("d", Rig.polled("c"));
    assertThat(rig.shown("d/c")).isEqualTo("OFFLINE null");
  }

  @Test
  void aNewDeclarationKeepsOnlyTheValuesOfUnchangedPoints() {
    rig.reply("d", Rig.good("a", 1), Rig.good("b", 2));
    rig.declare("d", variant("a", "a", "", "kW"), variant("b", "b", "x10", ""));
    assertThat(rig.shown("d/a")).isEqualTo("GOOD 1");
    assertThat(rig.database.info("d/a").orElseThrow().unit()).isEqualTo("kW");
    assertThat(rig.shown("d/b")).isEqualTo("WAITING null");
    rig.declare("d", variant("a", "elsewhere", "", "kW"));
    assertThat(rig.shown("d/a")).isEqualTo("WAITING null");
    assertThat(rig.database.info("d/b")).isEmpty();
  }

  @Test
  void anotherBoxUnderTheSameNameStartsWithNothing() {
    rig.reply("d", Rig.good("a", 1));
    rig.bus.send(Rig.declaration("d", "2", false, Rig.polled("a")));
    assertThat(rig.shown("d/a")).isEqualTo("WAITING null");
    assertThat(rig.shown("d/online")).isEqualTo("GOOD false");
  }

  @Test
  void aRosterDeletesOnlyItsOwnDriversDevices() {
    rig.bus.send(new Roster("another", Set.of()));
    assertThat(rig.database.devices()).containsExactly("d");
    rig.bus.send(new Roster("driver", Set.of()));
    assertThat(rig.database.devices()).isEmpty();
  }

  @Test
  void anUnknownDeviceIsAskedToDeclareItselfOnceASecond() {
    rig.reply("e", Rig.good("a", 1));
    rig.offline("e");
    assertThat(rig.bus.sent(DeclarationWanted.class)).containsExactly(new DeclarationWanted("e"));
    rig.pass(Duration.ofSeconds(1));
    rig.reply("e", Rig.good("a", 1));
    assertThat(rig.bus.sent(DeclarationWanted.class)).hasSize(2);
  }

  @Test
  void statusPointsFollowTimeWhenTheDriverIsGone() {
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD false, GOOD true");
    rig.reply("d", Rig.good("a", 1));
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD true, GOOD false");
    rig.pass(Rig.STALE);
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD false, GOOD false");
    rig.pass(Rig.TIMEOUT.minus(Rig.STALE));
    assertThat(onlineAndTimeout("d")).isEqualTo("GOOD false, GOOD true");
  }

  @Test
  void statusPointsFollowTheDriver() {
    rig.reply("d", Rig.good("a", 1));
    rig.bus.send(new DeviceStatus("d", false, "no reply", 12.5, 0.25));
    assertThat(rig.database.read(List.of("d/online", "d/fail-rate", "d/update-delay")))
        .extracting(Rig::shown)
        .containsExactly("GOOD false", "GOOD 12.5", "GOOD 0.25");
  }

  @Test
  void aDeviceThatNobodyAsksIsNotSilent() {
    rig.declare("e", Rig.onDemand("a"));
    rig.reply("e", Rig.good("a", 1));
    rig.pass(Duration.ofMinutes(5));
    assertThat(onlineAndTimeout("e")).isEqualTo("GOOD true, GOOD false");
    rig.database.refresh(List.of("e/a"), Rig.WITHIN);
    rig.pass(Rig.TIMEOUT);
    assertThat(onlineAndTimeout("e")).isEqualTo("GOOD false, GOOD true");
  }

  @Property(seed = "1", tries = 100)
  void everyNameFindsItsOwnPoint(@ForAll("names") Set<String> names) {
    Rig own = new Rig();
    List<String> all = List.copyOf(names);
    own.declare("Aa", all.stream().map(Rig::polled).toArray(Declaration.Point[]::new));
    own.declare("BB", all.stream().map(Rig::polled).toArray(Declaration.Point[]::new));
    own.reply(
        "Aa", all.stream().map(name -> Rig.good(name, all.indexOf(name))).toArray(Sample[]::new));
    for (String name : all) {
      assertThat(own.database.read(List.of("Aa/" + name, "BB/" + name, "Aa/" + name + "?")))
          .extracting(Rig::shown)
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
    return rig.shown(device + "/online") + ", " + rig.shown(device + "/timeout");
  }

  private static Declaration.Point variant(
      String name, String address, String encoding, String unit) {
    return Rig.polled(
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
