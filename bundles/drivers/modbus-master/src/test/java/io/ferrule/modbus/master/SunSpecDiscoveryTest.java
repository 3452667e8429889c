package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SunSpecDiscoveryTest {
  private static final String ROW = "p,holding:60000,uint16";
  private static final int END = 0xFFFF;

  private final ModbusMasterRig rig = new ModbusMasterRig();
  private final ScriptedSlave slave = rig.slave;

  @ParameterizedTest
  @CsvSource({"40000, 0, holding:40084", "0, 0, holding:84", "50000, 1, holding:50085"})
  void theTableOfEachBaseIsValidAndReadsRightValues(int marker, int base, String power) {
    chain(marker, 1, 66, 103, 50, 64110, 3, END, 0);
    slave.registers.putAll(Map.of(marker + 84, 1234, marker + 85, 0xFFFF, marker + 108, 4));
    Discovered found = discover("base=" + base);
    assertThat(found.failure()).isEmpty();
    assertThat(found.notes().get(0)).endsWith("left out: 64110");
    assertThat(lines(found))
        .contains("inverter.W," + power + ",int16,r,W,inverter.W_SF,0x8000,,,Active power");
    assertThat(slave.writes()).isEmpty();
    rig.add(
        1,
        String.join(",", found.columns()) + "\n" + String.join("\n", lines(found)),
        "base=" + base);
    assertThat(rig.read("inverter.W", "inverter.St")).isEqualTo("123.4 4");
  }

  /** The lengths and offsets are those of the published model definitions. */
  @ParameterizedTest
  @CsvSource({
    "1, 65, common.SN, 48, string(32), ''",
    "1, 66, common.DA, 64, uint16, ''",
    "101, 50, inverter.WH, 22, uint32, inverter.WH_SF",
    "103, 50, inverter.TmpOt, 34, int16, inverter.Tmp_SF",
    "103, 50, inverter.EvtVnd4, 48, uint32, ''",
    "113, 60, inverter.W, 20, float32, ''",
    "111, 60, inverter.St, 46, uint16, ''",
    "160, 48, mppt.1.DCW, 19, uint16, mppt.DCW_SF",
    "160, 48, mppt.2.DCSt, 45, uint16, ''",
    "203, 105, meter.Hz, 14, int16, meter.Hz_SF",
    "203, 105, meter.PF, 31, int16, meter.PF_SF",
    "201, 105, meter.TotWhImp, 44, uint32, meter.TotWh_SF",
    "204, 105, meter.TotVArhExpQ3PhB, 90, uint32, meter.TotVArh_SF",
    "213, 124, meter.W, 26, float32, ''",
    "213, 124, meter.TotVAhImp, 82, float32, ''",
    "214, 124, meter.Evt, 122, uint32, ''"
  })
  void eachModelHasItsPointsWhereTheyArePublished(
      int id, int length, String name, int offset, String type, String exponent) {
    chain(0, id, length, END, 0);
    Discovered found = discover();
    assertThat(found.notes()).noneMatch(note -> note.contains("were expected"));
    assertThat(found.rows())
        .map(row -> List.of(row.get(0), row.get(1), row.get(2), row.get(5)))
        .contains(List.of(name, "holding:" + (4 + offset), type, exponent));
  }

  @Test
  void repeatedModelsAreNumberedAndAShortOneKeepsOnlyWholeValues() {
    chain(40_000, 1, 65, 203, 105, 1, 65, 203, 7, END, 0);
    Discovered found = discover();
    List<String> names = found.rows().stream().map(row -> row.get(0)).toList();
    assertThat(names)
        .doesNotHaveDuplicates()
        .contains("common2.Mn", "meter2.A")
        .doesNotContain("meter2.PhV");
    assertThat(found.notes().get(0)).contains("model 203 has 7 registers");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, neither a model nor the end marker",
    "103, 65000, the length 65000 runs past the last address"
  })
  void aBrokenChainKeepsWhatCameBefore(int id, int length, String why) {
    chain(40_000, 1, 66, id, length);
    Discovered found = discover();
    assertThat(found.failure()).contains("breaks off at holding:40070", why);
    assertThat(found.rows()).hasSize(6);
  }

  @Test
  void anEndMarkerNeedsNoLength() {
    chain(40_000, 1, 66, END, 0);
    slave.missing.add(40_071);
    assertThat(discover().failure()).isEmpty();
    slave.missing.add(40_070);
    assertThat(discover().failure()).contains("breaks off", "exception 02");
  }

  @Test
  void anEndlessChainEndsAndPollingGoesOnMeanwhile() {
    slave.instead =
        request ->
            request.equals("039C400002")
                ? "0304 53756E53"
                : request.endsWith("0002") ? "0304 00070000" : null;
    assertThat(discover("interval=200ms").failure())
        .isEqualTo("the chain has no end after 200 models");
    assertThat(slave.asked()).filteredOn("03EA600001"::equals).hasSizeGreaterThan(10);
  }

  @Test
  void aDeviceWithoutSunSpecSaysWhatWasFoundAtEachBase() {
    slave.missing.add(40_000);
    slave.instead = request -> request.equals("03C3500002") ? "" : null;
    Discovered found = discover();
    assertThat(found.rows()).isEmpty();
    assertThat(found.failure())
        .contains("no SunSpec marker", "exception 02", "holding:0: another value", "no reply");
  }

  @Test
  void aSearchIsSharedAndEndsWhenItsDeviceChanges() {
    chain(40_000, 1, 66, END, 0);
    Discovery.Search search = rig.add(1, ROW).driver.discover("m1");
    assertThat(rig.driver.discover("m1")).isSameAs(search);
    rig.add(1, ROW, "timeout=2s");
    assertThat(await(search).failure()).contains("reconfigured");
    assertThat(await(rig.driver.discover("other")).failure()).contains("no Modbus device");
  }

  /** Stores the marker, and each id with its length. */
  private void chain(int marker, int... headers) {
    slave.registers.putAll(Map.of(marker, 0x5375, marker + 1, 0x6E53));
    int at = marker + 2;
    for (int i = 0; i < headers.length; i += 2) {
      slave.registers.putAll(Map.of(at, headers[i], at + 1, headers[i + 1]));
      at += 2 + headers[i + 1];
    }
  }

  private Discovered discover(String... keys) {
    return await(rig.add(1, ROW, keys).driver.discover("m1"));
  }

  private Discovered await(Discovery.Search search) {
    CompletableFuture<Discovered> result = search.result().toCompletableFuture();
    return rig.finish(() -> result.isDone() ? Optional.of(result.join()) : Optional.empty());
  }

  private static List<String> lines(Discovered found) {
    return found.rows().stream().map(row -> String.join(",", row)).toList();
  }
}
