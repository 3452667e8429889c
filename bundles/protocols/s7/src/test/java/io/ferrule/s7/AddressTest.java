package io.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.mapping.BadInput;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "vw101, VW101", "%VD4, VD4", "V10.3, V10.3", "VX10.3, V10.3", "V100, V100", "MB 7, MB7",
    "SM0.5, SM0.5", "SMB34, SMB34", "SB1, SB1", "S0.1, S0.1", "AI2, AIW2", "AQW4, AQW4",
    "E0.1, I0.1", "A1.7, Q1.7", "AB0, QB0", "AW2, QW2", "AEW6, AIW6", "AAW0, AQW0",
    "Z3, C3", "T37, T37", "HC0, HC0", "DB1.DBW8, VW8", "DB1.DBX2.1, V2.1", "DB1.100, V100"
  })
  void everySpellingHasOneMeaning(String text, String meaning) throws BadInput {
    assertThat(Address.parse(text)).hasToString(meaning);
  }

  @ParameterizedTest
  @CsvSource({
    "V10.8, a bit from 0 to 7",
    "VX10, a bit from 0 to 7",
    "AIW1, an even address",
    "AIB0, an even address",
    "VB10.1, as in V10.0",
    "LW0, such as VW100",
    "AC0, such as VW100",
    "TW3, as in T3",
    "C1.0, as in C1",
    "VW65536, no higher than",
    "DB2.DBW0, such as VW100"
  })
  void aMistakeIsExplained(String text, String advice) {
    assertThatThrownBy(() -> Address.parse(text)).hasMessageContainingAll(advice, text);
  }

  @Property(seed = "1", tries = 3000)
  void anyTextIsRefusedByNameOrPrintsAsItself(
      @ForAll @StringLength(max = 2) @Chars({'V', 'S', 'M', 'A', 'I', 'W', 'B', 'T'}) String area,
      @ForAll @StringLength(max = 4) @Chars({'0', '1', '8', '.', '-'}) String number)
      throws BadInput {
    Address address;
    try {
      address = Address.parse(area + number);
    } catch (BadInput bad) {
      assertThat(bad).hasMessageEndingWith('"' + area + number + '"');
      return;
    }
    assertThat(Address.parse(address.toString())).isEqualTo(address);
  }
}
