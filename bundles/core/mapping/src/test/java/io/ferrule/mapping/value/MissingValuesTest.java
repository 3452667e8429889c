package io.ferrule.mapping.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.TestTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingValuesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          int16   ! 32767|-32768   ! 8000     ! 8001
          int16   ! 0x8000; 0xFFFF ! FFFF     ! FFFE
          int16   ! -999, 9999     ! 270F     ! 270E
          int16   ! 32760..32767   ! 7FF8     ! 7FF7
          uint16  ! 0xFF00..0xFFFF ! FF80     ! FEFF
          uint32  ! 4294967295     ! FFFFFFFF ! FFFFFFFE
          bcd16   ! 0xFFFF|0x9999  ! 9999     ! 9998
          float32 ! -999.9         ! C479F99A ! C479F999
          float32 ! -999,9         ! C479F99A ! C479F999
          float32 ! 3.40282347E+38 ! 7F7FFFFF ! 7F800000
          float32 ! 0xFF7FFFFF|NaN ! FF7FFFFF ! 7F7FFFFF
          float32 ! inf            ! 7F800000 ! FF800000
          float32 ! -inf..-1000    ! C47A0000 ! C479C000
          uint64  ! 18446744073709551615 ! FFFFFFFFFFFFFFFF ! FFFFFFFFFFFFFFFE
          """)
  void aListedRawValueIsAFaultAndItsNeighbourIsNot(
      String type, String missing, String listed, String neighbour) {
    Conversion conversion = TestTables.row(type, "missing=" + missing).conversion();
    assertThat(TestTables.read(conversion, listed)).startsWith("fault: the device has no reading");
    assertThat(TestTables.read(conversion, neighbour)).doesNotStartWith("fault");
  }

  @Test
  void itIsComparedBeforeScalingAndAfterTheOrder() {
    Conversion conversion =
        TestTables.row("int16", "missing=0x7FFF", "scale=0.1", "order=BADC").conversion();
    assertThat(TestTables.read(conversion, "FF7F"))
        .isEqualTo("fault: the device has no reading: it gives 32767");
    assertThat(TestTables.read(conversion, "7FFF")).isEqualTo("-12.9");
    assertThatThrownBy(() -> conversion.toEngineering(Value.of(32767)))
        .hasMessageContaining("no reading");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          int16     ! 65535          ! outside -32768 to 32767
          int16     ! 0x10000        ! at most 16 bits
          int16     ! 3276.7         ! whole numbers in full
          uint16    ! 32767,65535    ! with | between them
          uint32    ! 4.29497E+09    ! whole numbers in full
          uint32    ! 100 200        ! with | between them
          int16     ! 0x7FFF..0x8000 ! from a lower int16 to a higher one
          bool      ! 1              ! a bit cannot have a missing value
          string(4) ! 0              ! not for text
          """)
  void aValueThatNoReadingCouldEqualIsAnError(String type, String missing, String why) {
    assertThat(TestTables.problem(type, "missing=" + missing))
        .startsWith("t.csv:2: column missing:")
        .contains(why);
  }
}
