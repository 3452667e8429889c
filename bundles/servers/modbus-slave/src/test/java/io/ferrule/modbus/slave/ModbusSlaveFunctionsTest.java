package io.ferrule.modbus.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked examples of the Modbus application protocol, and its limits. */
class ModbusSlaveFunctionsTest {
  private static final String TABLE =
      """
      point,address,type,count,access
      d/coil,coil:0,bool,2000,rw
      d/in,discrete:196,bool,22,r
      d/h,holding:0,uint16,125,rw
      d/i,input:8,uint16,,r
      """;

  private final ModbusSlaveRig rig =
      new ModbusSlaveRig().serve(TABLE, "bad=last", "id.revision=V2");

  @BeforeEach
  void confirmWrites() {
    rig.points.answerWrites(WriteResult.CONFIRMED);
  }

  @Test
  void readsCoilsFromTheLowestBitUp() {
    setBits("d/coil", 19, "1011001111010110101");
    assertThat(rig.ask("01 0013 0013")).isEqualTo("01 03 CD 6B 05");
  }

  @Test
  void readsDiscreteInputs() {
    setBits("d/in", 0, "0011010111011011101011");
    assertThat(rig.ask("02 00C4 0016")).isEqualTo("02 03 AC DB 35");
  }

  @Test
  void readsRegisters() {
    rig.points.set("d/h[107]", Value.of(555)).set("d/h[109]", Value.of(100));
    rig.points.set("d/i", Value.of(10));
    assertThat(rig.ask("03 006B 0003")).isEqualTo("03 06 02 2B 00 00 00 64");
    assertThat(rig.ask("04 0008 0001")).isEqualTo("04 02 00 0A");
  }

  @Test
  void readsAsMuchAsTheSpecificationAllows() {
    assertThat(rig.ask("03 0000 007D")).isEqualTo("03 FA" + " 00".repeat(250));
    assertThat(rig.ask("01 0000 07D0")).isEqualTo("01 FA" + " 00".repeat(250));
  }

  @ParameterizedTest
  @CsvSource({
    "05 00AC FF00, 05 00 AC FF 00, d/coil[172]=true",
    "05 00AC 0000, 05 00 AC 00 00, d/coil[172]=false",
    "06 0001 0003, 06 00 01 00 03, d/h[1]=3",
    "0F 0007 0003 01 05, 0F 00 07 00 03, d/coil[7]=true d/coil[8]=false d/coil[9]=true",
    "10 0001 0002 04 000A 0102, 10 00 01 00 02, d/h[1]=10 d/h[2]=258",
    "17 0003 0001 000E 0001 02 00FF, 17 02 00 00, d/h[14]=255"
  })
  void writesOnce(String request, String reply, String written) {
    assertThat(rig.ask(request)).isEqualTo(reply);
    assertThat(rig.written()).containsExactly(written);
  }

  @Test
  void masksARegister() {
    rig.points.set("d/h[4]", Value.of(0x12));
    assertThat(rig.ask("16 0004 00F2 0025")).isEqualTo("16 00 04 00 F2 00 25");
    assertThat(rig.written()).containsExactly("d/h[4]=23");
  }

  @ParameterizedTest
  @CsvSource({
    "07, 87 01",
    "41 00, C1 01",
    "2B 0D 00 00, AB 01",
    "08 0004 0000, 88 01",
    "01 0000 07D1, 81 03",
    "03 0000 007E, 83 03",
    "03 0000 0000, 83 03",
    "03 0000, 83 03",
    "05 0000 0001, 85 03",
    "10 0000 0002 02 0001, 90 03",
    "08 000B 0001, 88 03",
    "2B 0E 05 00, AB 03",
    "03 007C 0002, 83 02",
    "04 FFFF 0002, 84 02",
    "06 007D 0001, 86 02",
    "17 007D 0001 0000 0001 02 0001, 97 02",
    "2B 0E 04 03, AB 02"
  })
  void refusesWithTheSpecificationsCodeAndWritesNothing(String request, String reply) {
    assertThat(rig.ask(request)).isEqualTo(reply);
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void diagnosticsEchoCountAndClear() {
    assertThat(rig.ask("08 0000 A537 0102")).isEqualTo("08 00 00 A5 37 01 02");
    rig.ask("07");
    assertThat(rig.ask("08 000B 0000")).isEqualTo("08 00 0B 00 03");
    assertThat(rig.ask("08 000D 0000")).isEqualTo("08 00 0D 00 01");
    assertThat(rig.ask("08 000A 0000")).isEqualTo("08 00 0A 00 00");
    assertThat(rig.ask("08 000E 0000")).isEqualTo("08 00 0E 00 01");
    assertThat(rig.status().figures()).containsEntry("requests", 6L);
  }

  @Test
  void identifiesItself() {
    assertThat(rig.ask("2B 0E 01 00"))
        .isEqualTo(
            "2B 0E 01 82 00 00 03 00 07 46 65 72 72 75 6C 65 01 07 66 65 72 72 75 6C 65"
                + " 02 02 56 32");
    assertThat(rig.ask("2B 0E 04 02")).isEqualTo("2B 0E 04 82 00 00 01 02 02 56 32");
  }

  @Test
  void anIdentityTooLongForOneReplyComesInParts() {
    rig.serve(TABLE, "id.vendor=" + "A".repeat(244), "id.code=B", "id.revision=C");
    assertThat(rig.ask("2B 0E 01 00")).isEqualTo("2B 0E 01 82 FF 01 01 00 F4" + " 41".repeat(244));
    assertThat(rig.ask("2B 0E 01 01")).isEqualTo("2B 0E 01 82 00 00 02 01 01 42 02 01 43");
  }

  private void setBits(String point, int first, String bits) {
    for (int i = 0; i < bits.length(); i++) {
      rig.points.set(point + "[" + (first + i) + "]", Value.of(bits.charAt(i) == '1'));
    }
  }
}
