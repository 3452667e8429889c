package io.ferrule.cm4;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Cm4ComponentTest {
  private final Cm4Rig rig = new Cm4Rig();

  @Test
  void describesItsKeys() {
    Metatypes.assertDescribes(rig.driver, new TestSettings("gas", "port=field"));
  }

  @Test
  void namesEachBadKey() {
    TestSettings settings = new TestSettings("gas", "port=field", "address=0", "version=3");
    rig.driver.plan(settings);
    assertThat(settings.problems())
        .containsExactly(
            "gas.cfg: address: expected a whole number from 1 to 255, found \"0\"",
            "gas.cfg: version: expected a whole number from 1 to 2, found \"3\"");
  }

  @Test
  void pollsEveryPointButTheFaultHistory() {
    rig.add(1, "interval=1s");
    rig.ports.advanceMillis(5000);

    assertThat(rig.asked()).contains("1:30", "1:31", "1:37.4", "1:45").doesNotContain("1:3D");
    List<Declaration.Point> points = rig.database.bus().sent(Declaration.class).get(0).points();
    assertThat(points)
        .extracting(Declaration.Point::info)
        .extracting(PointInfo::name)
        .doesNotHaveDuplicates();
    for (Declaration.Point point : points) {
      assertThat(point.info().access()).isEqualTo(Access.READ);
      assertThat(point.onDemand()).isEqualTo(point.info().address().startsWith("0x3D"));
      assertThat(rig.database.sample("gas1", point.info().name()).isEmpty())
          .as(point.info().name())
          .isEqualTo(point.onDemand());
    }
  }

  @Test
  void whatIsSwitchedOffIsNotGoodButGivesNoWarning() {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1, "interval=1s", "faults.interval=1s");
    monitor.bodies.put("45", Cm4TestPackets.floating("01", "00000000 0000 03"));
    monitor.bodies.put("37.1", Cm4TestPackets.point("81", 0, "00", "01"));
    rig.ports.advanceMillis(30_000);

    assertThat(rig.shown(1, "point1.concentration")).isEqualTo("fault: the point is disabled");
    assertThat(rig.shown(1, "cassette.days")).isEqualTo("fault: the Chemcassette counter is off");
    assertThat(rig.driver.status("gas1").state()).isEqualTo(Status.State.OK);
    assertThat(rig.driver.status("gas1").figures()).containsEntry("points-fault", 0L);
  }

  @ParameterizedTest
  @CsvSource({"01, 02, perhaps by a fault", "01, 08, low flow", "00, 00, not monitoring"})
  void gasThatShouldBeMeasuredAndIsNotGivesAWarning(String unit, String point, String words) {
    rig.add(1, "interval=1s")
        .bodies
        .put("45", Cm4TestPackets.floating(unit, "00000000 0000 " + point));
    rig.ports.advanceMillis(5000);

    assertThat(rig.driver.status("gas1").state()).isEqualTo(Status.State.WARNING);
    assertThat(rig.driver.status("gas1").detail()).contains(words);
  }

  @Test
  void pollsTheFaultHistoryWhenToldTo() {
    rig.add(1, "faults.interval=2s");
    rig.ports.advanceMillis(3000);
    assertThat(rig.asked()).containsExactly("1:3D", "1:3D");
  }

  @Test
  void sendsOnlyTheCommandsThatCoverAQuery() {
    rig.add(1);
    rig.ports.advanceMillis(5000);
    rig.read(1, "raw.point2.status", "raw.point2.year", "raw.point3.year", "serial");
    assertThat(rig.line.sent())
        .containsExactly("40 01 06 37 01 81", "40 01 06 37 02 80", "40 01 05 30 8A");
  }

  @Test
  void givesASlowMonitorASecondFromTheEndOfEachCommand() {
    rig.add(1).answersAfter(1004);
    assertThat(rig.read(1, "serial", "raw.point1.flow", "raw.point2.flow", "faults")).isEmpty();
    assertThat(rig.asked()).hasSize(4);
  }

  @Test
  void neverPilesUpPollsOfASlowMonitor() {
    rig.add(1, "interval=100ms").answersAfter(500);
    rig.ports.advanceMillis(10_000);
    assertThat(rig.asked().size()).isBetween(15, 21);
    assertThat(rig.database.status("gas1").orElseThrow().online()).isTrue();
  }

  @Test
  void takesASilentMonitorOfflineAndBack() {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1, "interval=1s");
    monitor.fallsSilent();
    rig.ports.advanceMillis(120_000);
    assertThat(rig.driver.status("gas1").state()).isEqualTo(Status.State.DOWN);
    assertThat(rig.driver.status("gas1").detail())
        .contains("no reply on /dev/field (9600 8N1)", "address 1 and protocol version 1");
    assertThat(rig.asked().size()).isLessThan(20);

    monitor.answersAfter(40);
    rig.ports.advanceMillis(15_000);
    assertThat(rig.driver.status("gas1").state()).isEqualTo(Status.State.OK);
    assertThat(rig.shown(1, "point4.latest")).isEqualTo("1.4");
  }

  @Test
  void dropsADamagedReplyAndAsksOnlyOnce() {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1);
    monitor.replyHandler =
        (command, reply) -> {
          reply[9] ^= 0x10;
          rig.deliver(40, reply);
        };
    assertThat(rig.fresh(1, "serial")).contains("20 unreadable bytes");
    assertThat(rig.asked()).containsExactly("1:30");
    assertThat(rig.driver.status("gas1").figures()).containsEntry("bad-frames", 1L);

    monitor.answersAfter(40);
    assertThat(rig.fresh(1, "serial")).isEqualTo("6");
  }

  @Test
  void regainsAMonitorThatIgnoresNop() {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1);
    monitor.fallsSilent();
    rig.read(1, "raw.point1.latest");
    monitor.replyHandler =
        (command, reply) -> rig.deliver(40, command.equals("28") ? new byte[0] : reply);
    rig.read(1, "raw.point1.latest");
    assertThat(rig.fresh(1, "raw.point1.latest")).isEqualTo("11");
  }

  @ParameterizedTest
  @CsvSource({"21, arrived damaged", "66, present state", "67, does not know it"})
  void describesAnErrorReply(String code, String words) {
    rig.add(1).bodies.put("30", code);
    assertThat(rig.fresh(1, "serial")).contains("refused to give system information", words);
    assertThat(rig.fresh(1, "raw.point1.latest")).isEqualTo("11");
    assertThat(rig.asked()).containsExactly("1:30", "1:37.1");
  }

  @Test
  void putsTogetherAReplyThatComesInPieces() {
    rig.add(1).replyHandler =
        (command, reply) -> {
          for (int at = 0; at < reply.length; at += 4) {
            rig.deliver(950 + at * 8L, Arrays.copyOfRange(reply, at, at + 4));
          }
        };
    assertThat(rig.fresh(1, "raw.point1.latest")).isEqualTo("11");
  }

  @Test
  void looksPastAnEchoNoiseAndOtherMonitorsPackets() {
    rig.add(1, "version=2").replyHandler =
        (command, reply) -> {
          rig.deliver(1, Hex.bytes("40 01 00 07 37 00 81 FF 40 00"));
          rig.deliver(10, Cm4TestPackets.packet(2, 9, Cm4TestPackets.point("81", 999, "02", "00")));
          rig.deliver(20, Cm4TestPackets.packet(1, 0, Cm4TestPackets.point("81", 999, "02", "00")));
          rig.deliver(40, reply);
        };
    assertThat(rig.fresh(1, "raw.point1.latest")).isEqualTo("11");
  }

  @Test
  void restsTheLineBeforeEachCommand() {
    rig.add(1, "gap=200ms");
    rig.ports.advanceMillis(1000);
    long start = rig.ports.now();
    rig.read(1, "raw.point1.flow", "raw.point2.flow", "raw.point3.flow");
    assertThat((rig.ports.now() - start) / 1_000_000).isBetween(520L, 540L);
  }

  @Test
  void comesBackWhenItsAdapterIsPluggedInAgain() {
    rig.add(1, "interval=1s");
    rig.ports.advanceMillis(1100);
    rig.line.vanish();
    rig.ports.advanceMillis(5000);
    assertThat(rig.database.status("gas1").orElseThrow().online()).isFalse();

    rig.database.bus().clear();
    rig.plugIn();
    rig.ports.advanceMillis(5000);
    assertThat(rig.shown(1, "point2.latest")).isEqualTo("1.2");
  }

  @Test
  void keepsReadingTheNeighboursOfManyDeadMonitors() {
    rig.add(1, "interval=2s");
    for (int address = 2; address <= 5; address++) {
      Cm4Rig.ScriptedMonitor dying = rig.add(address, "interval=2s");
      rig.ports.advanceMillis(address * 170L);
      dying.fallsSilent();
    }
    rig.ports.advanceMillis(20_000);
    rig.database.bus().clear();
    rig.asked();
    rig.ports.advanceMillis(20_000);

    assertThat(rig.shown(1, "point3.latest")).isEqualTo("1.3");
    assertThat(rig.shown(1, "point3.concentration")).isEqualTo("0.0");
    assertThat(rig.driver.status("gas1").state()).isEqualTo(Status.State.OK);
    assertThat(Collections.frequency(rig.asked(), "2:28")).isBetween(1, 3);
  }

  @Test
  void leavesNothingBehindWhenItStops() {
    rig.add(1, "interval=1s");
    rig.ports.whileTimePasses(rig.driver::stop);
    assertThat(rig.ports.leases("field")).isZero();
    assertThat(rig.database.bus().subscriptions()).isZero();
  }
}
