package io.ferrule.bacnet.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.testkit.Hex;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValueEncodingTest {
  private static final Map<String, Datum> LITERALS =
      Map.ofEntries(
          Map.entry("00", Datum.NULL),
          Map.entry("11", new Datum.Bool(true)),
          Map.entry("21 48", new Datum.Unsigned(72)),
          Map.entry("22 01 00", new Datum.Unsigned(256)),
          Map.entry("31 80", new Datum.Signed(-128)),
          Map.entry("32 00 80", new Datum.Signed(128)),
          Map.entry("44 42 90 00 00", new Datum.Real(72)),
          Map.entry("55 08 40 52 00 00 00 00 00 00", new Datum.Real64(72)),
          Map.entry("74 00 C2 B0 43", new Datum.Text("°C")),
          Map.entry("82 04 40", Datum.Bits.of(4, 1)),
          Map.entry("91 00", new Datum.Enumerated(0)),
          Map.entry("C4 00 C0 00 0F", new Datum.Id(new ObjectId(ObjectId.BINARY_INPUT, 15))));

  @Test
  void eachTypeHasItsStandardForm() throws Malformed {
    for (Map.Entry<String, Datum> literal : LITERALS.entrySet()) {
      assertThat(Encoder.of(literal.getValue())).hasToString(literal.getKey());
      assertThat(decode(literal.getKey())).isEqualTo(literal.getValue());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"73 05 B0 43", "75 05 04 00 B0 00 43"})
  void textInOlderCharacterSetsIsRead(String hex) throws Malformed {
    assertThat(decode(hex)).isEqualTo(new Datum.Text("°C"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "44 42 90",
        "43 42 90 00",
        "20",
        "82 08 00",
        "75 FF FF FF FF FF",
        "19 55",
        "21 01 00"
      })
  void aBrokenValueIsRefused(String hex) {
    assertThatThrownBy(() -> decode(hex)).isInstanceOf(Malformed.class);
  }

  @Property(seed = "1")
  void valuesComeBackAsTheyWent(
      @ForAll long number,
      @ForAll float real,
      @ForAll @Size(max = 70) List<Boolean> bits,
      @ForAll @IntRange(max = 600) int length)
      throws Malformed {
    for (Datum datum :
        List.of(
            new Datum.Signed(number),
            new Datum.Unsigned(number),
            new Datum.Real(real),
            new Datum.Bits(bits),
            new Datum.Text("x".repeat(length)))) {
      assertThat(Decoder.single(Encoder.of(datum))).isEqualTo(datum);
    }
  }

  private static Datum decode(String hex) throws Malformed {
    return Decoder.single(Octets.of(Hex.bytes(hex)));
  }
}
