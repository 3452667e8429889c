package io.ferrule.bacnet.application;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineeringUnitsTest {
  @ParameterizedTest
  @CsvSource({
    "°C,62",
    "deg C,62",
    "ºF,64",
    "℃,62",
    "KW,48",
    "kVAr,12",
    "m3/h,135",
    "m^3/h,135",
    "l/s,87",
    "mW,132",
    "MW,49",
    "µg/m³,219",
    "%,98",
    "ppb,97",
    "'',95",
    "47808,47808"
  })
  void knowsUnitsAsPeopleWriteThem(String unit, int number) {
    assertThat(EngineeringUnits.number(unit)).contains(number);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mw", "S", "mS", "nm", "furlongs", "70000"})
  void guessesNothing(String unit) {
    assertThat(EngineeringUnits.number(unit)).isEmpty();
  }

  @Test
  void everySymbolLeadsBackToItsNumber() {
    for (int number = 0; number < 300; number++) {
      assertThat(EngineeringUnits.number(EngineeringUnits.symbol(number))).contains(number);
    }
    assertThat(EngineeringUnits.symbol(62)).isEqualTo("°C");
  }
}
