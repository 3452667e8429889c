package io.ferrule.cm4;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Cm4PointsTest {
  private static final List<String> READINGS =
      List.of("concentration", "alarm", "range", "latest", "latest-alarm", "twa");

  private final Cm4Rig rig = new Cm4Rig();
  private final Cm4Rig.ScriptedMonitor monitor = rig.add(1, "version=2");

  @Test
  void readsTheVendorsFloatingStatus() {
    byte[] reply =
        Hex.bytes(
            "40 00 2A 27 45 23 64 66 DA 3D 3D 2C E2 19 00 BB 90 00 00 00 00 00 BD 00 00 00 00 00"
                + " 00 C4 03 00 00 00 00 00 8B 0A 5E");
    rig.add(42, "version=2").replyHandler = (command, usual) -> rig.deliver(40, reply);

    assertThat(rig.fresh(42, "point1.concentration")).startsWith("0.0422078");
    assertThat(rig.line.sent()).containsExactly("40 2A 00 06 45 4B");
    assertShown(42, "clock=1997-11-04 12:54:52", "monitoring=true", "instrument-fault=true");
    assertShown(42, "maintenance-fault=false", "new-fault=true", "new-alarm=true");
    assertShown(42, "point1.alarm=2", "point1.range=1", "point1.flow=187");
    assertShown(42, "point2.concentration=0.0", "point2.alarm=0", "point2.flow=189");
    assertShown(42, "point3.concentration=fault: the point is disabled", "point3.disabled=true");
    assertShown(42, "point4.low-flow=true", "point4.flow=139", "raw.floating.bits4=0");
    assertThat(rig.shown(42, "point4.concentration")).contains("disabled at present");
  }

  @Test
  @NeedsOutsideFiles
  void readsTheVendorsOtherExamples(OutsideFiles outside) {
    for (String line : outside.lines("protocols/cm4.md")) {
      if (line.matches(" +< 40 00 01 .*")) {
        String packet = line.substring(line.indexOf("40"));
        String code = packet.substring(12, 14);
        monitor.bodies.put(code.replace("37", "37.1"), packet.substring(12, packet.length() - 3));
      }
    }
    rig.read(1, "point1.latest", "faults", "locked-on");

    assertShown(1, "raw.unit.year=1998", "raw.unit.second=34", "raw.unit.status=24257");
    assertShown(1, "relays-latching=true", "locked-on=0", "alarm-simulation=false");
    assertShown(1, "raw.unit.flow1=185", "raw.unit.flow4=205", "raw.unit.events=2");
    assertShown(1, "point1.gas=NH3-II", "point1.latest=0.0", "point1.twa=0.0");
    assertShown(1, "point1.twa-start=1998-05-06 08:56:32", "point1.twa-end=1998-05-06 08:57:42");
    assertShown(1, "faults=3", "fault1.time=1998-05-06 08:55:04", "fault1.number=9");
    assertShown(1, "fault2.time=1998-05-06 08:54:30", "fault3.time=1998-05-05 16:08:46");
    assertShown(1, "fault3.point=0", "fault3.instrument=true", "fault3.unread=true");
  }

  @ParameterizedTest
  @CsvSource({"81, 25.0", "80, 250.0", "82, 2.5", "00, 0.25", "01, 0.025"})
  void scalesByTheFormatCodeToPpm(String format, String ppm) {
    monitor.bodies.put("37.1", Cm4TestPackets.point(format, 250, "01", "00"));
    assertThat(rig.fresh(1, "point1.latest")).isEqualTo(ppm);
  }

  @ParameterizedTest
  @CsvSource({
    "00, 00, not monitoring",
    "01, 01, is disabled",
    "01, 02, disabled at present",
    "01, 04, locked out"
  })
  void faultsEveryReadingOfAPointThatIsNotMeasured(String unit, String status, String reason) {
    monitor.bodies.put("45", Cm4TestPackets.floating(unit, "00000000 00BB " + status));
    rig.read(1, "point1.latest");

    assertReadingsAtFault(reason);
    assertShown(1, "raw.point1.latest=11", "raw.floating.bits1=0");
  }

  @ParameterizedTest
  @CsvSource({"01, is disabled", "02, locked out", "FF, invalid", "40, invalid"})
  void neverPassesZeroFillAsAReading(String status, String reason) {
    monitor.bodies.put("37.1", "37 24A6 4735" + "00".repeat(22) + status);
    rig.read(1, "point1.latest", "point1.concentration");

    assertReadingsAtFault(reason);
    assertThat(rig.shown(1, "point1.gas")).startsWith("fault");
    assertShown(1, "raw.point1.latest=0", "raw.point1.twa-start.year=0");
  }

  @Test
  void asksAnInvalidPointAgainBeforeItTrustsItsConcentration() {
    monitor.bodies.put("37.1", Cm4TestPackets.point("81", 0, "00", "FF"));
    rig.read(1, "point1.latest");
    assertThat(rig.fresh(1, "point1.concentration")).contains("invalid");

    monitor.bodies.put("37.1", Cm4TestPackets.point("81", 0, "00", "00"));
    assertThat(rig.fresh(1, "point1.concentration")).isEqualTo("0.0");
  }

  @ParameterizedTest
  @CsvSource({"00, 01", "01, 00"})
  void needsTheUnitToMonitorBothBeforeAndAfterPointStatus(String before, String after) {
    monitor.bodies.put("45", Cm4TestPackets.floating(before, "00000000 00BB 00"));
    monitor.replyHandler =
        (command, reply) -> {
          monitor.bodies.put("45", Cm4TestPackets.floating(after, "00000000 00BB 00"));
          rig.deliver(40, reply);
        };

    assertThat(rig.fresh(1, "point1.twa")).isEqualTo("fault: the unit is not monitoring");
    assertThat(rig.asked()).containsExactly("1:45", "1:37.1", "1:45");
  }

  @Test
  void faultsEarlierReadingsWhenUnitStatusSaysThatMonitoringStopped() {
    assertThat(rig.fresh(1, "point1.latest")).isEqualTo("1.1");
    monitor.bodies.put("31", Cm4TestPackets.unit("5EC0"));
    rig.read(1, "raw.unit.status");
    assertReadingsAtFault("not monitoring");
  }

  @Test
  void givesNoReadingFromAReadOfRawPointsAlone() {
    rig.read(1, "raw.point1.latest");
    assertShown(1, "raw.point1.latest=11", "point1.latest=never read");
  }

  @Test
  void keepsRawPointsButNoReadingsIfFloatingStatusIsRefused() {
    monitor.bodies.put("45", "67");
    rig.read(1, "point1.latest", "raw.point1.latest");
    assertThat(rig.shown(1, "point1.latest")).contains("not known whether", "Unknown CMD");
    assertShown(1, "raw.point1.latest=11");
  }

  @ParameterizedTest
  @CsvSource({
    "81, 08, point1.latest, no concentration",
    "81, 08, point1.latest-alarm, no concentration",
    "81, 04, point1.twa, no average",
    "91, 00, point1.latest, format code 0x91"
  })
  void faultsWhatPointStatusLacks(String format, String status, String point, String reason) {
    monitor.bodies.put("37.1", Cm4TestPackets.point(format, 0, "00", status));
    assertThat(rig.fresh(1, point)).startsWith("fault").contains(reason);
  }

  @ParameterizedTest
  @CsvSource({"7FC00000", "7F800000", "BF800000"})
  void faultsAnImpossibleFloat(String bits) {
    monitor.bodies.put("45", Cm4TestPackets.floating("01", bits + " 00BB 00"));
    assertThat(rig.fresh(1, "point1.concentration")).contains("impossible");
    assertShown(1, "raw.floating.bits1=" + Long.parseLong(bits, 16));
  }

  @Test
  void distrustsAZeroAtLowFlowButNotGas() {
    monitor.bodies.put("45", Cm4TestPackets.floating("01", "00000000 0010 08"));
    assertThat(rig.fresh(1, "point1.concentration")).contains("low flow");
    assertThat(rig.shown(1, "point1.alarm")).contains("low flow");

    monitor.bodies.put("45", Cm4TestPackets.floating("01", "41C80000 0010 68"));
    assertThat(rig.fresh(1, "point1.concentration")).isEqualTo("25.0");
    assertShown(1, "point1.alarm=1");
  }

  @Test
  void showsASimulatedAlarm() {
    monitor.bodies.put("31", Cm4TestPackets.unit("DEC1"));
    monitor.bodies.put("37.1", Cm4TestPackets.point("81", 500, "02", "10"));
    rig.read(1, "alarm-simulation", "point1.latest-alarm");
    assertShown(1, "alarm-simulation=true", "point1.simulated=true", "point1.latest-alarm=2");
  }

  @Test
  void faultsUnusedHistorySlotsAndUnsetFilters() {
    rig.read(1, "faults", "filter.internal", "software");
    assertShown(1, "faults=2", "fault2.point=3", "fault2.unread=false", "software=3.12");
    assertShown(1, "fault3.number=fault: the history has no such entry", "raw.fault3.number=0");
    assertShown(1, "filter.internal=fault: no date is set for this filter");
  }

  private void assertReadingsAtFault(String reason) {
    for (String reading : READINGS) {
      assertThat(rig.shown(1, "point1." + reading))
          .as(reading)
          .startsWith("fault")
          .contains(reason);
    }
  }

  private void assertShown(int address, String... expected) {
    for (String each : expected) {
      String point = each.substring(0, each.indexOf('='));
      assertThat(point + "=" + rig.shown(address, point)).isEqualTo(each);
    }
  }
}
