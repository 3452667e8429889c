package io.ferrule.modbus.slave;

import static io.ferrule.api.point.WriteResult.CONFIRMED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusSlaveWriteTest {
  private static final String BITS =
      """
      point,address,type,bit,access
      d/run,holding:0,bool,0,rw
      d/alarm,holding:0,bool,1,r
      d/mode,holding:0,uint8,4-7,rw
      """;

  private final ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);

  @ParameterizedTest
  @CsvSource({
    "float32, ABCD, 123.456, 42 F6 E9 79",
    "float32, CDAB, 123.456, E9 79 42 F6",
    "float32, BADC, 123.456, F6 42 79 E9",
    "float32, DCBA, 123.456, 79 E9 F6 42",
    "float64, CDAB, 1.5, 00 00 00 00 00 00 3F F8",
    "int8, , -2, FF FE",
    "int16, BADC, -2, FE FF",
    "uint32, CDAB, 305419896, 56 78 12 34",
    "int64, ABCD, 9007199254740993, 00 20 00 00 00 00 00 01",
    "uint64, DCBA, 18446744073709551614, FE FF FF FF FF FF FF FF",
    "bool, , true, 00 01",
    "string(3), , abc, 61 62 63 00"
  })
  void everyTypeAndOrderIsTheSameBothWays(String type, String order, String value, String hex) {
    rig.serve(
        "point,address,type,order,access\nd/x,holding:0,%s,%s,rw"
            .formatted(type, order == null ? "" : order));
    int size = Hex.bytes(hex).length;
    rig.points.answerWrites(CONFIRMED);
    rig.ask("10 0000 %04X %02X %s".formatted(size / 2, size, hex));
    assertThat(rig.written()).containsExactly("d/x=" + value);
    rig.points.set("d/x", rig.write(0).values().get(0).value(), Quality.GOOD);
    assertThat(rig.ask("03 0000 %04X".formatted(size / 2)))
        .isEqualTo("03 %02X %s".formatted(size, hex));
  }

  @ParameterizedTest
  @CsvSource({
    "CONFIRMED, 06 00 00 00 05",
    "NOT_WRITABLE, 86 02",
    "BAD_VALUE, 86 03",
    "REJECTED, 86 04",
    "BUSY, 86 06",
    "NOT_SENT, 86 0A",
    "UNKNOWN, 86 0B"
  })
  void aWriteIsAnsweredWhenItsOutcomeIsKnown(Outcome outcome, String reply) {
    assertThat(rig.ask("06 0000 0005")).isEmpty();
    assertThat(rig.write(0).origin()).isEqualTo("Modbus slave s, master 127.0.0.1:50000");
    rig.write(0).end(new WriteResult(outcome, "why"));
    assertThat(rig.reply()).isEqualTo(reply);
  }

  @Test
  void byAKeyAWriteIsAnsweredOnAcceptance() {
    rig.serve(ModbusSlaveRig.TABLE, "confirm=accepted");
    assertThat(rig.ask("06 0000 0005")).isEqualTo("06 00 00 00 05");
    rig.write(0).end(new WriteResult(Outcome.REJECTED, "no"));
    assertThat(rig.reply()).isEmpty();
    rig.points.answerWrites(new WriteResult(Outcome.BAD_VALUE, "too high"));
    assertThat(rig.ask("06 0000 0006")).isEqualTo("86 03");
  }

  @ParameterizedTest
  @CsvSource({
    "06 0002 3FC0, 86 02, only part of d/f at holding:2-3",
    "10 0001 0002 04 0001 3FC0, 90 02, only part of d/f",
    "16 0003 FFFE 0001, 96 02, only part of d/f",
    "10 0002 0003 06 3FC0 0000 0001, 90 02, d/ro at holding:4 is read-only; s.csv:5",
    "10 0001 0003 06 0001 7FC0 0000, 90 03, NaN"
  })
  void aWriteWithOneBadPartChangesNothing(String request, String reply, String why) {
    assertThat(rig.ask(request)).isEqualTo(reply);
    assertThat(rig.written()).isEmpty();
    assertThat(rig.status().detail()).contains(why);
  }

  @Test
  void theReleaseValueReleasesAndOthersAreScaled() {
    rig.serve(
        """
        point,address,type,scale,access,release
        d/f,holding:0,float32,,rw,nan
        d/t,holding:2,int16,0.1,rw,-0.1
        """);
    rig.points.answerWrites(CONFIRMED);
    rig.ask("10 0000 0003 06 7FC0 0000 FFFF");
    rig.ask("06 0002 00D7");
    assertThat(rig.written()).containsExactly("d/f=null d/t=null", "d/t=21.5");
  }

  @Test
  void anAddressCanShowOnePointAndCommandAnother() {
    rig.serve("point,address,type,access\nd/a,40001,uint16,r\nd/b,40001,uint16,w");
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 12 34");
    rig.ask("06 0000 0005");
    assertThat(rig.written()).containsExactly("d/b=5");
  }

  @Test
  void readWriteReadsAfterItsWriteIsConfirmed() {
    assertThat(rig.ask("17 0000 0001 0000 0001 02 0005")).isEmpty();
    rig.points.set("d/a", Value.of(5));
    rig.write(0).end(CONFIRMED);
    assertThat(rig.reply()).isEqualTo("17 02 00 05");
  }

  @Test
  void bitsOfOneRegisterAreServedTogetherAndWrittenApart() {
    rig.serve(BITS).points.answerWrites(CONFIRMED).set("d/run", Value.of(true));
    rig.points.set("d/alarm", Value.of(true)).set("d/mode", Value.of(6));
    assertThat(rig.ask("03 0000 0001")).isEqualTo("03 02 00 63");
    rig.ask("06 0000 0032");
    rig.ask("16 0000 FFFE 0001");
    rig.ask("16 0000 FFEF 0010");
    assertThat(rig.ask("16 0000 FFFF 0000")).isEqualTo("16 00 00 FF FF 00 00");
    assertThat(rig.ask("16 0000 FFFC 0000")).isEqualTo("96 02");
    assertThat(rig.ask("16 0000 7FFF 0000")).isEqualTo("96 02");
    assertThat(rig.written()).containsExactly("d/run=false d/mode=3", "d/run=true", "d/mode=7");
  }

  @Test
  void aMaskNeverWritesBackBitsOfABadValue() {
    rig.serve(ModbusSlaveRig.TABLE, "bad=last").points.set("d/a", Value.of(3), Quality.STALE);
    assertThat(rig.ask("16 0000 FFFE 0000")).isEqualTo("96 0B");
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void masksFromTwoMastersDoNotUndoEachOther() {
    rig.points.onDemand("d/b").set("d/b", Value.of(0));
    FakeChannel other = rig.ports.accept("line");
    rig.ask("16 0001 FFFE 0001");
    other.feed(ModbusSlaveRig.tcp(1, 1, "16 0001 FFFD 0002"));
    rig.points.refreshes().get(0).end();
    rig.points.refreshes().get(1).end();
    assertThat(rig.written()).containsExactly("d/b=1");
    rig.write(0).end(CONFIRMED);
    rig.points.set("d/b", Value.of(1)).refreshes().get(2).end();
    assertThat(rig.written()).containsExactly("d/b=1", "d/b=3");
  }

  @Test
  void aMaskWhoseMasterHasGoneIsNotWritten() {
    rig.points.onDemand("d/b");
    rig.ask("16 0001 FFFE 0000");
    rig.client().vanish();
    rig.points.refreshes().get(0).end();
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void writesAreCounted() {
    rig.points.answerWrites(CONFIRMED);
    rig.ask("06 0000 0005");
    rig.ask("06 0000 0005");
    assertThat(rig.status().figures()).containsEntry("writes", 2L);
  }

  @Test
  void readWriteWaitsForItsWriteEvenIfOthersAreAnsweredOnAcceptance() {
    rig.serve(ModbusSlaveRig.TABLE, "confirm=accepted");
    readWriteReadsAfterItsWriteIsConfirmed();
  }
}
