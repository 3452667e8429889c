package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExponentTest {
  private static final String HEADER = "name,address,type,exponent,missing,scale,interval\n";

  private final ModbusMasterRig rig = new ModbusMasterRig();
  private final ScriptedSlave slave = rig.slave;

  @ParameterizedTest
  @CsvSource({
    "1234, -1, 123.4",
    "-5, 3, -5000.0",
    "2301, -2, 23.01",
    "-32768, 0, the device has no reading: it gives -32768",
    "1234, -32768, its exponent sf: the device has no reading: it gives -32768",
    "1234, 32767, its exponent sf is 32767; expected a whole number from -30 to 30"
  })
  void nearOrFarTheValueIsScaledOrAFault(int raw, int exponent, String shown) {
    for (int at : List.of(11, 14, 900)) {
      ModbusMasterRig each = new ModbusMasterRig();
      each.slave.registers.putAll(Map.of(10, raw & 0xFFFF, at, exponent & 0xFFFF));
      assertThat(each.add(1, table(at)).read("w")).isEqualTo(shown);
    }
  }

  @Test
  void oneRequestSpansTheGapIfItCan() {
    slave.registers.putAll(Map.of(10, 1234, 14, 1));
    assertThat(rig.add(1, table(14)).read("w")).isEqualTo("12340.0");
    assertThat(slave.asked()).containsExactly("03000A0005");
    assertThat(rig.driver.reads("m1").get(0).request()).isEqualTo("holding:10-14");
  }

  @Test
  void aFarExponentIsReadBeforeAndAfterWhateverItsOwnInterval() {
    slave.registers.putAll(Map.of(10, 1234, 900, 0));
    rig.add(1, HEADER + "w,holding:10,int16,sf,,0.001,1s\nsf,holding:900,int16,,,,demand");
    rig.ports.advanceMillis(900);
    slave.asked();
    rig.ports.advanceMillis(1000);
    assertThat(slave.asked()).containsExactly("0303840001", "03000A0001", "0303840001");
    assertThat(rig.shown(1, "w")).isEqualTo("1.234");
    assertThat(rig.driver.reads("m1").get(0).request())
        .isEqualTo("holding:900, holding:10, holding:900");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5, 7, 11, 23})
  void aDeviceThatChangesItsRangeNeverGivesAMixedValue(int everyNthRequest) {
    slave.instead =
        request -> {
          boolean fine = slave.asked.size() / everyNthRequest % 2 == 0;
          slave.registers.putAll(Map.of(10, fine ? 1230 : 123, 900, fine ? 0xFFFF : 0));
          return null;
        };
    rig.add(1, table(900), "interval=200ms").ports.advanceMillis(20_000);
    if (everyNthRequest == 1) {
      assertThat(rig.history("w")).isEmpty();
      assertThat(rig.shown(1, "w")).contains("keeps changing");
    } else {
      assertThat(rig.history("w")).containsExactly("123.0");
    }
  }

  @Test
  void aRefusedAddressBetweenThemCostsOnlyItsOwnPoint() {
    slave.registers.putAll(Map.of(10, 1234, 12, 7, 13, 0xFFFF));
    slave.missing.add(11);
    rig.add(1, table(13) + "gone,holding:11,int16,sf,,,\nv,holding:12,int16,sf,,,", "interval=1s");
    rig.ports.advanceMillis(5000);
    assertThat(rig.history("w")).containsExactly("123.4");
    assertThat(rig.history("v")).containsExactly("0.7");
    assertThat(rig.shown(1, "gone")).contains("exception 02");
  }

  @Test
  void aRefusedExponentIsAFaultOfTheValuesThatNeedIt() {
    slave.missing.add(12);
    rig.add(1, table(12) + "plain,holding:11,int16,,,,", "interval=1s").ports.advanceMillis(5000);
    assertThat(rig.shown(1, "w"))
        .startsWith("its exponent sf: the device answers with exception 02");
    assertThat(rig.history("w")).isEmpty();
    assertThat(rig.shown(1, "plain")).isEqualTo("1011");
  }

  @Test
  void aLongBlockIsCutSoThatValuesStayWithTheirExponent() {
    slave.registers.put(13, 0);
    rig.add(
        1,
        HEADER
            + "a,holding:10,int16,,,,\nb,holding:11,int16,,,,\nw,holding:12,int16,sf,,,\nsf,holding:13,int16,,,,",
        "max.registers=3");
    assertThat(rig.read("a", "b", "w")).isEqualTo("1010 1011 1012.0");
    assertThat(slave.asked()).containsExactlyInAnyOrder("03000A0002", "03000C0002");
  }

  @Test
  void pollingRecoversFromALineThatIsLostBetweenTheRequests() {
    slave.registers.putAll(Map.of(10, 1, 900, 1));
    rig.add(1, table(900), "interval=1s");
    rig.once(
        reply -> {
          rig.line.feed(reply);
          rig.line.vanish();
        });
    rig.ports.advanceMillis(5000);
    assertThat(rig.history("w")).isEmpty();
    rig.replug(ports -> ports.serial("field")).ports.advanceMillis(20_000);
    assertThat(rig.shown(1, "w")).isEqualTo("10.0");
  }

  private static String table(int exponentAt) {
    return HEADER
        + "w,holding:10,int16,sf,0x8000,,\nsf,holding:"
        + exponentAt
        + ",int16,,0x8000,,\n";
  }
}
