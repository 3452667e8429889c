package io.ferrule.modbus.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.testkit.Logs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusSlaveReadTest {
  private final ModbusSlaveRig rig = new ModbusSlaveRig();

  @ParameterizedTest
  @CsvSource({
    "WAITING, exception, exception, 83 0B",
    "STALE, exception, exception, 83 0B",
    "OFFLINE, exception, exception, 83 0B",
    "FAULT, exception, exception, 83 04",
    "OFFLINE, exception, silent, ''",
    "OFFLINE, silent, exception, ''",
    "OFFLINE, last, silent, 03 04 12 34 00 07"
  })
  void aPointThatStopsBeingGoodFollowsBad(Quality quality, String bad, String errors, String pdu) {
    rig.serve(ModbusSlaveRig.TABLE, "bad=" + bad, "errors=" + errors);
    assertThat(rig.ask("03 0000 0002")).isEqualTo("03 04 12 34 00 07");
    rig.points.set("d/b", Value.of(7), quality);
    assertThat(rig.ask("03 0000 0002")).isEqualTo(pdu);
    assertThat(rig.ask("03 0000 0002")).isEqualTo(pdu);
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 12 34");
    rig.points.set("d/b", Value.of(8));
    assertThat(rig.ask("03 0000 0002")).isEqualTo("03 04 12 34 00 08");
  }

  @Test
  void nothingIsServedBeforeTheFirstPoll() {
    rig.serve("point,address,type\nnew/x,40001,uint16");
    assertThat(rig.ask("03 0000 0001")).isEqualTo("83 0B");
    assertThat(rig.status().state()).isEqualTo(Status.State.WARNING);
    assertThat(rig.status().detail()).contains("new/x at holding:0 is waiting");
    rig.ports.advanceMillis(60_000);
    assertThat(rig.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void theOldChillerConverterGivesLastValuesZeroOrSilence() {
    rig.serve(ModbusSlaveRig.TABLE, "bad=last", "errors=silent");
    assertThat(rig.ask("03 0002 0002")).isEqualTo("03 04 3F C0 00 00");
    rig.points.set("d/f", null, Quality.WAITING);
    assertThat(rig.ask("03 0002 0002")).isEqualTo("03 04 00 00 00 00");
    assertThat(rig.ask("03 0063 0001") + rig.ask("07") + rig.ask("06 0004 0001")).isEmpty();
    assertThat(rig.status().figures()).containsEntry("unanswered", 3L);
  }

  @ParameterizedTest
  @CsvSource({"exception", "last", "silent"})
  void aFallbackStandsInForABadPointOrAValueThatDoesNotFit(String bad) {
    rig.serve("point,address,type,fallback\nd/a,holding:0,int16,-1", "bad=" + bad);
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 12 34");
    rig.points.set("d/a", Value.of(5), Quality.STALE);
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 FF FF");
    rig.points.set("d/a", Value.of(40_000));
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 FF FF");
  }

  @Test
  void constantsAreServedBesidePointsAndCannotBeWritten() {
    rig.serve(
        """
        point,address,type,value,encoding
        ,holding:0,string(4),SunS,
        ,holding:2,int16,0x8000,
        d/a,holding:3,int16,,
        ,holding:4,string(2),温,utf-16
        """);
    assertThat(rig.ask("03 0000 0005")).isEqualTo("03 0A 53 75 6E 53 80 00 12 34 6E 29");
    assertThat(rig.status().state()).isEqualTo(Status.State.OK);
    assertThat(rig.ask("06 0002 0001")).isEqualTo("86 02");
  }

  @Test
  void aValueThatDoesNotFitIsNeverWrapped() {
    rig.serve(ModbusSlaveRig.TABLE, "bad=last").points.set("d/a", Value.of(65_536));
    assertThat(rig.ask("03 0000 0001")).isEqualTo("83 04");
  }

  @Test
  void unmappedAddressesReadAsZeroByAKeyButAreNeverWritten() {
    rig.serve(ModbusSlaveRig.TABLE, "unmapped=zero");
    assertThat(rig.ask("03 0004 0002")).isEqualTo("03 04 00 09 00 00");
    assertThat(rig.ask("02 0100 0009")).isEqualTo("02 02 00 00");
    assertThat(rig.ask("06 0005 0001")).isEqualTo("86 02");
  }

  @Test
  void partOfAValueCanBeRead() {
    rig.serve(ModbusSlaveRig.TABLE).points.set("d/f", Value.of(123.456));
    assertThat(rig.ask("03 0003 0002")).isEqualTo("03 04 E9 79 00 09");
    assertThat(rig.ask("03 0001 0002")).isEqualTo("03 04 00 07 42 F6");
  }

  @Test
  void theBaseMovesNamedAddressesButNotReferences() {
    rig.serve("point,address,type\nd/a,holding:1,uint16\nd/b,40002,uint16", "base=1");
    assertThat(rig.ask("03 0000 0002")).isEqualTo("03 04 12 34 00 07");
  }

  @Test
  void aQueryWaitsForPointsOnDemandAndAsksForNoOthers() {
    rig.serve(ModbusSlaveRig.TABLE).points.onDemand("d/a", "d/b");
    assertThat(rig.ask("03 0001 0001")).isEmpty();
    assertThat(rig.points.refreshes().get(0).points()).containsExactly("d/b");
    rig.points.set("d/b", Value.of(8)).refreshes().get(0).end();
    assertThat(rig.reply()).isEqualTo("03 02 00 08");
  }

  @Test
  void aRefreshThatFailsGivesNoOldValue() {
    rig.serve(ModbusSlaveRig.TABLE).points.onDemand("d/b");
    rig.ask("03 0001 0001");
    rig.points.set("d/b", Value.of(7), Quality.STALE).refreshes().get(0).end();
    assertThat(rig.reply()).isEqualTo("83 0B");
  }

  @Test
  void aNewTableAppliesOnTheSameConnection() {
    assertThat(rig.serve(ModbusSlaveRig.TABLE).ask("03 0000 0001")).isEqualTo("03 02 12 34");
    rig.serve("point,address,type\nb,holding:0,uint16", "default.device=d");
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 00 07");
  }

  @Test
  void moreRangesThanAreRememberedStillGiveTheirOwnValues() {
    rig.serve("point,address,type,count\nd/r,holding:0,uint16,300");
    for (int i = 0; i < 300; i++) {
      rig.points.set("d/r[" + i + "]", Value.of(i));
    }
    for (int i = 0; i < 600; i++) {
      assertThat(rig.ask("03 %04X 0001".formatted(i % 300)).replace(" ", ""))
          .isEqualTo("0302%04X".formatted(i % 300));
    }
  }

  @Test
  void aTableThatHasBeenThroughExcelServesTheSameRegisters() {
    ModbusSlaveRig excel = new ModbusSlaveRig();
    excel.serve("\uFEFFMap;;;\r\nTag;Register;Data type;Scale\r\n d/f ;40001;INT;0,1\r\n;;;\r\n");
    assertThat(excel.ask("03 0000 0001")).isEqualTo("03 02 00 0F");
  }

  @Test
  void withBadLastAReadBackThatFailsGivesTheLastValue() {
    ModbusSlaveRig old =
        new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE, "bad=last", "errors=silent");
    old.points.onDemand("d/a");
    assertThat(old.ask("03 0000 0001")).isEmpty();
    old.points.set("d/a", Value.of(0x1234), Quality.STALE).refreshes().get(0).end();
    assertThat(old.reply()).isEqualTo("03 02 12 34");
  }

  @Test
  void aQueryThatIsRefusedEverySecondIsLoggedOnce() {
    ModbusSlaveRig slave = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);
    Runnable tenMinutes =
        () -> {
          for (int second = 0; second < 600; second++) {
            slave.ask("03 0063 0001");
            slave.ports.advanceMillis(1000);
          }
        };
    assertThat(Logs.during(tenMinutes)).singleElement().asString().contains("holding:99");
  }
}
