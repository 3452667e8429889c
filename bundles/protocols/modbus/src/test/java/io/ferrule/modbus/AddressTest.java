package io.ferrule.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.ferrule.mapping.BadInput;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "holding:7, 0, HOLDING, 7",
    "holding:7, 1, HOLDING, 6",
    "Input: 0x1F, 0, INPUT, 31",
    "holding:40001, 0, HOLDING, 40001",
    "coil:65536, 1, COIL, 65535",
    "discrete input:3, 0, DISCRETE, 3",
    "40001, 0, HOLDING, 0",
    "40001, 1, HOLDING, 0",
    "400001, 0, HOLDING, 0",
    "465536, 0, HOLDING, 65535",
    "30195, 0, INPUT, 194",
    "10001, 0, DISCRETE, 0",
    "00017, 0, COIL, 16",
    "4x0010, 0, HOLDING, 9"
  })
  void eachFormGivesItsWireAddress(String text, int base, Area area, int offset) throws BadInput {
    assertThat(Address.parse(text, base)).isEqualTo(new Address(area, offset));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          17 | 0 | (write input:17), a holding register (write holding:17) or the coil reference 000017 (write coil:16)
          4001 | 1 | (write holding:4001) or the coil reference 004001 (write coil:4001)
          0x0010 | 0 | (write holding:0x0010) or the coil reference 000010
          0 | 0 | (write holding:0) or an input register (write input:0)
          40000 | 0 | count from 1
          465537 | 0 | up to 465536
          holding:0 | 1 | from 1 to 65536
          holding:65536 | 0 | from 0 to 65535
          register:1 | 0 | coil:N, discrete:N, input:N, holding:N
          """)
  void aDoubtfulAddressIsRefusedWithWhatToWrite(String text, int base, String advice) {
    assertThatExceptionOfType(BadInput.class)
        .isThrownBy(() -> Address.parse(text, base))
        .withMessageContaining(advice);
  }

  @Property(seed = "21")
  void aPrintedAddressReadsBack(
      @ForAll Area area,
      @ForAll @IntRange(max = 65535) int offset,
      @ForAll @IntRange(max = 1) int base)
      throws BadInput {
    Address address = new Address(area, offset);
    assertThat(Address.parse(address.print(base), base)).isEqualTo(address);
  }

  @Property(seed = "22", tries = 3000)
  void anyTextIsAnAddressInRangeOrHasAReason(
      @ForAll @StringLength(max = 7) @Chars({'0', '1', '3', '4', '6', '9', 'x', 'f', ':', '-'})
          String text,
      @ForAll boolean named) {
    try {
      assertThat(Address.parse((named ? "coil:" : "") + text, 1).offset()).isBetween(0, 65535);
    } catch (BadInput bad) {
      assertThat(bad.getMessage()).isNotBlank();
    }
  }
}
