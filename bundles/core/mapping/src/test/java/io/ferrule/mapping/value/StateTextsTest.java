package io.ferrule.mapping.value;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.TestTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateTextsTest {
  @Test
  void anOffsetMovesADeviceThatCountsFromZero() {
    DeviceRow<Integer> row =
        TestTables.row("uint16", "states=Off|Low|High", "offset=1", "access=rw");
    assertThat(row.info().states()).containsExactly("Off", "Low", "High");
    assertThat(row.info().type()).isEqualTo(ValueType.INTEGER);
    assertThat(row.info().min()).isEqualByComparingTo("1");
    assertThat(row.info().max()).isEqualByComparingTo("3");
    assertThat(TestTables.read(row.conversion(), "0000")).isEqualTo("1");
    assertThat(TestTables.write(row.conversion(), Value.of(3))).isEqualTo("00 02");
    assertThat(TestTables.read(row.conversion(), "0003"))
        .isEqualTo("fault: 4 is not one of the states 1 to 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0=Off|1=On|16=Tripped",
        "0: Off; 1: On; 0x10: Tripped",
        "0 = Off, 1 = On, 16 = Tripped",
        "0 - Off\n1 - On\n16 - Tripped"
      })
  void statesMayHaveTheDevicesOwnNumbers(String states) {
    DeviceRow<Integer> row = TestTables.row("uint16", "states=" + states);
    assertThat(row.info().states()).containsExactly("Off", "On", "Tripped");
    assertThat(TestTables.read(row.conversion(), "0010")).isEqualTo("3");
    assertThat(TestTables.read(row.conversion(), "0002"))
        .isEqualTo("fault: 2 is not one of the states 0|1|16");
    assertThat(TestTables.write(row.conversion(), Value.of(3))).isEqualTo("00 10");
    assertThat(TestTables.write(row.conversion(), Value.of(16))).startsWith("refused");
    assertThat(TestTables.write(row.conversion(), Value.of(1.5))).startsWith("refused");
  }

  @Test
  void bitsMayHoldAState() {
    Conversion bit = TestTables.row("uint16", "bit=3", "states=0=Hand|1=Auto").conversion();
    assertThat(TestTables.read(bit, "0008")).isEqualTo("2");
    assertThat(TestTables.write(bit, Value.of(2))).isEqualTo("00 08");
    assertThat(TestTables.problem("uint16", "bit=3", "states=Hand|Auto"))
        .contains("cannot hold 2", "0=Off|1=On");
    assertThat(TestTables.problem("uint16", "bit=3", "states=1=Hand|2=Auto"))
        .contains("cannot hold 2");
  }

  @Test
  void rowsThatDifferOnlyInTheirTextsKeepTheirOwn() {
    assertThat(TestTables.rows("name,address,type,states\na,0,int16,Aa|x\nb,1,int16,BB|x\n"))
        .extracting(row -> row.info().states().get(0))
        .containsExactly("Aa", "BB");
  }

  @Test
  void limitsAreOfTheStates() {
    PointInfo info = TestTables.row("uint16", "states=0=a|10=b|20=c", "access=rw", "max=2").info();
    assertThat(info.max()).isEqualByComparingTo("2");
  }

  @Test
  void unclearStatesAreErrors() {
    assertThat(TestTables.problem("uint16", "states=Only")).contains("2 to 256 texts");
    assertThat(TestTables.problem("uint16", "states=A||C")).contains("2 to 256 texts");
    assertThat(TestTables.problem("uint16", "states=0=A|B"))
        .contains("for every state or for none");
    assertThat(TestTables.problem("uint16", "states=1=A|1=B"))
        .contains("two states have the number 1");
    assertThat(TestTables.problem("uint16", "states=0=A|1=B", "offset=1"))
        .contains("no scale or offset");
    assertThat(TestTables.problem("uint16", "states=A|B", "scale=2")).contains("cannot hold 1");
    assertThat(TestTables.problem("bool", "states=Off|On")).contains("need an integer type");
  }
}
