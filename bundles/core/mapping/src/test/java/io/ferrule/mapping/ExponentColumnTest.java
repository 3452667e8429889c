package io.ferrule.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.ValueType;
import io.ferrule.testkit.TestSettings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExponentColumnTest {
  private static final String HEADER = "name,address,type,exponent,access,offset\n";

  private final TestSettings settings = new TestSettings("t");

  @Test
  void aRowMayNameALaterRowAndIsThenAReal() {
    DeviceRow<Integer> power = read("power,0,int16,power sf,,\npower sf,1,int16,,,\n").get(0);
    assertThat(settings.problems()).isEmpty();
    assertThat(power.exponent()).contains("power sf");
    assertThat(power.info().type()).isEqualTo(ValueType.REAL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a,0,int16,nosuch,,; no valid row is called \"nosuch\"",
        "a,0,int16,S F,,; did you mean \"sf\"?",
        "a,0,int16,a,,; its own exponent",
        "a,0,int16,sf,rw,; set access to r",
        "a,0,int16,sf,,5; cannot go with states or an offset",
        "a,0,string(2),sf,,; it is for numbers",
        "a,0,int16,flag,,; must be a number that can be read",
        "a,0,int16,command,,; must be a number that can be read",
        "a,0,int16,b,,|b,1,int16,sf,,; has an exponent of its own",
        "a,0,int16,-1,,|b,1,int16,sf,,; no valid row is called \"-1\""
      })
  void whatCannotWorkIsAnErrorOfItsLine(String rows, String message) {
    read(rows.replace('|', '\n') + "\nsf,5,int16,,,\nflag,6,bool,,,\ncommand,7,int16,,w,\n");
    assertThat(settings.problems())
        .singleElement()
        .asString()
        .startsWith("t.csv:2: column exponent: ")
        .contains(message);
  }

  @Test
  void aDriverThatDoesNotApplyExponentsRefusesThem() {
    assertThat(TestTables.problems(HEADER + "a,0,int16,sf,,\nsf,1,int16,,,\n"))
        .singleElement()
        .asString()
        .contains("this driver cannot use an exponent");
  }

  @Test
  void aColumnThatNamesNoRowOnlyWarns() {
    assertThat(
            read(
                "a,0,int16,-1,rw,\nb,1,int16,10^2,,\nc,2,int16,n/a,,\n1,3,int16,1,,\nd,4,int16,see page 4,,\n"))
        .hasSize(5)
        .allMatch(row -> row.exponent().isEmpty());
    assertThat(settings.problems()).singleElement().asString().contains("exponent is ignored");
  }

  @ParameterizedTest
  @CsvSource({"W_SF, false, exponent is ignored", "sf, true, both applied"})
  void aNameBesideAScaleGivesAWarning(String name, boolean applied, String warning) {
    settings.withTable(
        "name,address,type,scale,exponent\na,0,int16,0.1," + name + "\nsf,1,int16,,\n");
    List<DeviceRow<Integer>> rows = DeviceTable.readWithExponents(settings, new RegisterSyntax());
    assertThat(rows).hasSize(2);
    assertThat(rows.get(0).exponent().isPresent()).isEqualTo(applied);
    assertThat(settings.problems()).singleElement().asString().contains(warning);
  }

  private List<DeviceRow<Integer>> read(String rows) {
    return DeviceTable.readWithExponents(settings.withTable(HEADER + rows), new RegisterSyntax());
  }
}
