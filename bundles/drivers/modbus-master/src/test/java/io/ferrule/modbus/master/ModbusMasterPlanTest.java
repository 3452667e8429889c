package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.event.Samples;
import io.ferrule.api.port.Wire;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Verify;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusMasterPlanTest {
  private final ModbusMasterRig rig = new ModbusMasterRig();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,holding:0,int16;b,holding:2,int16 | base=0 | holding:0 holding:2",
        "a,holding:0,int16;b,holding:2,int16 | gap.registers=1 | holding:0-2",
        "a,coil:1,bool;b,coil:2000,bool | gap.bits=1998 | coil:1-2000",
        "a,coil:1,bool;b,coil:2000,bool | gap.bits=1997 | coil:1 coil:2000",
        "a,coil:0,bool,r,20 | max.bits=16 | coil:0-15 coil:16-19",
        "a,input:0,float32,r,63 | base=0 | input:0-123 input:124-125",
        "a,input:0,int64,r,2 | max.registers=3 | input:0-3 input:4-7",
        "a,input:1,int16;b,holding:2,int16;c,holding:1,int16 | base=1 | input:1 holding:1-2",
        "a,holding:0,int16;b,holding:1,int16,r,,,,5s | base=0 | holding:0 holding:1",
        "a,holding:0,int16;b,holding:1,int16,w | base=0 | holding:0"
      })
  void readsAreGroupedWithinTheDevicesLimits(String rows, String key, String requests) {
    assertThat(settings(rows, key).planWith(rig.driver).reads(Wire.USUAL))
        .extracting(PlannedRead::request)
        .containsExactly(requests.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "base=0, 229",
    "baud=19200, 114",
    "format=8E1, 252",
    "framing=ascii, 453",
    "delay=9ms, 238"
  })
  void wireTimeCountsBothFramesAndBothGaps(String key, long millis) {
    PlannedRead read =
        settings("a,holding:0,int16,r,100", key).planWith(rig.driver).reads(Wire.USUAL).get(0);
    assertThat(read.wireTime().toMillis()).isEqualTo(millis);
  }

  @Property(seed = "1", tries = 150)
  void everyPointIsReadWholeAndRightWithinAnyLimits(
      @ForAll @Size(min = 1, max = 40) Set<@IntRange(max = 300) Integer> starts,
      @ForAll @IntRange(min = 2, max = 125) int most,
      @ForAll @IntRange(max = 20) int gap) {
    ModbusMasterRig own = new ModbusMasterRig();
    String rows = "r%1$s,holding:%1$s,uint32\nc%1$s,coil:%1$s,bool\n";
    own.add(
        1,
        starts.stream().map(rows::formatted).collect(Collectors.joining()),
        "interval=1h",
        "max.registers=" + most,
        "max.bits=" + most,
        "gap.registers=" + gap,
        "gap.bits=" + gap);
    own.ports.advanceMillis(30_000);
    for (int start : starts) {
      assertThat(own.shown(1, "r" + start)).isEqualTo("" + ((1000 + start) * 65_537 + 1));
      assertThat(own.shown(1, "c" + start)).isEqualTo("" + (start % 2 == 1));
    }
    assertThat(own.slave.asked).allMatch(pdu -> Integer.parseInt(pdu.substring(6), 16) <= most);
  }

  @Test
  void aScanOfThirtyDevicesAddsNoWaitToTheWiresOwn() {
    rig.slave.delayMillis = 4;
    for (int unit = 1; unit <= 30; unit++) {
      rig.slaves.put(unit, rig.slave);
      rig.add(unit, "p,holding:0,int16,r,100", "interval=0ms");
    }
    // An exchange is 213 characters, a gap of 3.5 and the slave's 4 ms: 6.886 s for 30.
    rig.ports.advanceMillis(2 * 6886);
    assertThat(rig.slave.asked).hasSize(60);
    assertThat(rig.database.bus().sent(Samples.class)).hasSize(60);
  }

  @Test
  void eachPointKeepsItsInterval() {
    rig.add(1, "a,holding:0,int16\nb,input:0,int16,r,,,,5s", "interval=1s")
        .ports
        .advanceMillis(9500);
    assertThat(rig.slave.asked).filteredOn("0300000001"::equals).hasSize(10);
    assertThat(rig.slave.asked).filteredOn("0400000001"::equals).hasSize(2);
  }

  @Test
  void aRefusedGroupIsSplitUntilOnlyTheBadPointIsAtFaultAndJoinsAgainLater() {
    rig.slave.missing.add(5);
    rig.add(1, "p,holding:0,int16,r,8", "interval=1s").ports.advanceMillis(900);
    assertThat(IntStream.range(0, 8).mapToObj(n -> rig.shown(1, "p[" + n + "]")))
        .containsExactly(
            "1000",
            "1001",
            "1002",
            "1003",
            "1004",
            "the device answers with exception 02 (illegal data address)",
            "1006",
            "1007");
    rig.slave.asked();
    rig.ports.advanceMillis(1000);
    assertThat(rig.slave.asked())
        .containsExactly("0300000004", "0300040001", "0300050001", "0300060002");
    rig.slave.missing.clear();
    rig.ports.advanceMillis(2000);
    assertThat(rig.slave.asked()).endsWith("0300060002", "0300000008");
    assertThat(rig.shown(1, "p[5]")).isEqualTo("1005");
  }

  @Test
  void aGapThatTheDeviceLacksIsRememberedOnDemandToo() {
    rig.slave.missing.add(1);
    rig.add(1, "a,holding:0,int16\nb,holding:2,int16", "gap.registers=5");
    assertThat(rig.read("a", "b")).isEqualTo("1000 1002");
    assertThat(rig.slave.asked())
        .as("a second refusal shows that the first was not a passing one")
        .containsExactly(
            "0300000003", "0300000001", "0300020001", "0300000003", "0300000001", "0300020001");
    rig.read("a", "b");
    assertThat(rig.slave.asked()).containsExactly("0300000001", "0300020001");
  }

  @Test
  void aPlannedReadIsTriedAsItIsAndChangesNoPoint() {
    rig.slave.missing.add(1);
    rig.add(1, "p,holding:0,int16,r,2\nq,holding:9,int16");
    assertThat(rig.driver.reads("m1"))
        .extracting(PlannedRead::points)
        .containsExactly(List.of("p[0]", "p[1]"), List.of("q"));
    assertThat(trial(0).failure()).contains("illegal data address");
    assertThat(trial(1).failure()).isEmpty();
    assertThat(trial(2).failure()).contains("no such read");
    assertThat(rig.slave.asked()).containsExactly("0300000002", "0300090001");
    assertThat(rig.shown(1, "q")).isEqualTo("never read");
    rig.line.vanish();
    assertThat(trial(1).failure()).contains("not open");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,holding:0,float32,rw;b,holding:1,int16,w | base=0 | m.csv:3: b at holding:1 overlaps a in line 2",
        "a,holding:0,int16,rw;b,40001,bool,rw,,3 | base=0 | m.csv:3: b at holding:0 overlaps a",
        "a,coil:4,bool,rw,2;b,coil:5,bool,w | base=0 | overlaps a[1]",
        "a,input:0,int16,rw | base=0 | cannot write to input:0",
        "a,holding:0,int16,w,,,yes | base=0 | set its access to rw",
        "a,holding:0,int16,rw,,,maybe | base=0 | yes, no or tolerate",
        "a,holding:0,string(248),rw | base=0 | one request holds 123",
        "a,holding:0,int16 | coil.function=6 | 5 or 15",
        "a,holding:0,int16 | format=7E1 | 7 data bits with framing = ascii",
        "a,holding:0,int16 | max.registers=126 | 1 to 125"
      })
  void whatCannotWorkIsRefused(String rows, String key, String cause) {
    TestSettings settings = settings(rows, key);
    rig.driver.plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains(cause);
  }

  @Test
  void rowsMayShareARegisterIfTheyWriteOtherBitsOrOnlyRead() {
    String rows = "a,holding:0,bool,rw,,0;b,holding:0,uint8,rw,,8-15;c,holding:0,uint16";
    assertThat(settings(rows, "base=0").planWith(rig.driver).points()).hasSize(3);
  }

  @Test
  void aTableThatHasBeenThroughExcelGivesTheSamePoints() {
    String saved =
        "\uFEFFPump list;;;;;\r\nName;Register;Data type;Access;Scale;Verify\r\nspeed; 40008 ;INT16;RW;0,1;TRUE\r\n";
    FieldPoint<PointAddress> point =
        new TestSettings("m", "port=field")
            .withTable(saved.getBytes(StandardCharsets.UTF_16LE))
            .planWith(rig.driver)
            .fieldPoints()
            .get(0);
    assertThat(point.info().address() + " " + point.info().encoding())
        .isEqualTo("holding:7 int16 x0.1");
    assertThat(point.verify()).isEqualTo(Verify.YES);
  }

  @Test
  void baudRateAndAsciiTellEqualUnitsApartButParityDoesNot() {
    assertThat(
            Stream.of("base=0", "format=8E1", "baud=19200", "framing=ascii")
                .map(key -> settings("a,40001,int16", key).planWith(rig.driver).use().address()))
        .containsExactly("unit 1", "unit 1", "unit 1 at 19200 baud", "unit 1 in ASCII");
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(rig.driver, settings("a,40001,int16", "base=0"));
  }

  private ReadTrial trial(int index) {
    CompletableFuture<ReadTrial> result = rig.driver.tryRead("m1", index).toCompletableFuture();
    return rig.finish(() -> Optional.ofNullable(result.getNow(null)));
  }

  @Test
  void valuesThatPartlyOverlapGetOneWarning() {
    TestSettings settings =
        settings(
            "a,input:0,float32;b,input:1,float32;c,input:2,float32;d,holding:1,int16", "base=0");
    rig.driver.plan(settings);
    assertThat(settings.problems())
        .singleElement()
        .asString()
        .endsWith(
            ":3: warning: b (float32 at input:1) partly overlaps a (float32 at input:0) in line 2; check their addresses and types (and 1 more like it)");

    TestSettings twice = settings("a,input:0,float32;b,input:0,uint32;c,input:2,int16", "base=0");
    rig.driver.plan(twice);
    assertThat(twice.problems()).isEmpty();
  }

  private static TestSettings settings(String rows, String key) {
    return new TestSettings("m", "port=field", key)
        .withTable(ModbusMasterRig.COLUMNS + rows.replace(';', '\n'));
  }
}
