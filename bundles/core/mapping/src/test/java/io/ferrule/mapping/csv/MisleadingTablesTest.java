package io.ferrule.mapping.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.mapping.TestTables;
import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A maker's sheet that is used as a table keeps its meaning, but not in silence. */
class MisleadingTablesTest {

  @ParameterizedTest
  @CsvSource({
    "Gain,10,only the column scale scales a value",
    "signed,yes,only the type says whether a value is signed",
    "Word swap,yes,values are read high word first",
    "Function (hex),4,only the address says where a value is read",
    "len,2,only the type says how long a value is",
    "Scalefactor,100,'is read as scale, so 100 multiplies the raw value'",
    "Scale factor,-2,'is read as scale, so -2 multiplies the raw value'",
    "offset,259,seems to repeat the address"
  })
  void aColumnThatMayMisleadGetsItsOwnWarning(String title, String cell, String warning) {
    assertThat(TestTables.problems("name,address,type," + title + "\nvolts,259,uint16," + cell))
        .singleElement()
        .asString()
        .startsWith("t.csv:1: warning: column ")
        .contains(title, warning);
  }

  @Test
  void scalesAndOffsetsThatAreClearGetNoWarning() {
    assertThat(
            TestTables.problems("name,address,type,factor,offset\na,1,int16,0.1,1\nb,7,int16,1,1"))
        .isEmpty();
    assertThat(TestTables.problems("name,address,type,scale,offset\na,1,int16,10,1")).isEmpty();
  }

  @Test
  void oneCauseOnManyRowsIsOneMessageAndHidesNoOtherCause() {
    String rows =
        IntStream.range(0, 500)
            .mapToObj(at -> "p" + at + "," + at + ",floatbe\n")
            .collect(Collectors.joining());

    assertThat(TestTables.problems("name,address,type\n" + rows + ",1,int16\n"))
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .startsWith("t.csv:2: column type: ")
                    .endsWith("found \"floatbe\" (and 499 more rows like it: lines 3, 4, 5, ...)"),
            second -> assertThat(second).startsWith("t.csv:502: column name: is empty"));
  }

  @Test
  void aShiftJisTableGetsTheWarningAboutItsScript() {
    byte[] table = "name,address,type\n温度,0,int16\n".getBytes(Charset.forName("Shift_JIS"));

    assertThat(TestTables.problems(table))
        .anyMatch(it -> it.matches("t.csv:2: warning: .*another script.*"));
  }
}
