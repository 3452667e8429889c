package io.ferrule.mapping.value;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.TestTables;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueExpressionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          uint32;  (raw >> 16) * 10000 + (raw & 0xFFFF);       04D2162E;         12345678
          uint32;  signed(raw >> 16, 16) * 10^signed(raw, 16); FF85FFFF;         -12.3
          uint16;  if(raw > 32767, 32768 - raw, raw) / 10;     8019;             -2.5
          uint16;  x * 9 / 5 + 32;                             0064;             212.0
          uint16;  RAW & 3 == 1;                               0005;             true
          uint16;  raw > 1 && raw < 5 || raw = 9;              0005;             false
          uint16;  (raw > 1) + (raw > 2);                      0005;             2
          uint16;  xor(raw, 0xFF) | 1 << 8;                    000F;             496
          uint16;  round(raw / 2) + floor(-0.5) + ceiling(.1); 0005;             3
          int16;   min(max(abs(raw), 2), 7) % 4;               FFF7;             3
          uint16;  sqrt(raw) + log10(100) + ln(exp(0));        0010;             6.0
          uint16;  2 ^ 3 * raw ^ 0.5;                          0004;             16.0
          uint16;  -raw^2;                                     0002;             4.0
          uint16;  if(raw < 3600, fault(), (raw - 4000) / 160); 2EE0;            50.0
          uint32;  raw != 0;                                   00010000;         true
          bool;    !raw;                                       0000;             true
          float32; raw * 3;                                    3DCCCCCD;         0.3
          uint64;  raw - 1;                                    FFFFFFFFFFFFFFFF; 18446744073709551614
          """)
  void anExpressionDecodes(String type, String decode, String hex, String value) {
    assertThat(TestTables.read(TestTables.row(type, "decode=" + decode).conversion(), hex))
        .isEqualTo(value);
  }

  @Test
  void anExpressionEncodesAndItsResultMustFit() {
    DeviceRow<Integer> row =
        TestTables.row(
            "uint32",
            "access=rw",
            "max=99999999",
            "decode=(raw >> 16) * 10000 + (raw & 0xFFFF)",
            "encode=floor(value / 10000) << 16 | value % 10000");
    assertThat(row.info().type()).isEqualTo(ValueType.INTEGER);
    assertThat(row.info().max()).isEqualByComparingTo("99999999");
    assertThat(TestTables.write(row.conversion(), Value.of(12345678))).isEqualTo("04 D2 16 2E");
    assertThat(TestTables.write(row.conversion(), Value.of(700_000_000)))
        .startsWith("refused: 700000000 cannot be written as uint32");
  }

  @Test
  void encodingKeepsEveryDigit() {
    Conversion conversion =
        TestTables.row("uint64", "access=rw", "decode=raw - 1", "encode=value + 1").conversion();
    assertThat(TestTables.write(conversion, Value.ofUnsigned(-3)))
        .isEqualTo("FF FF FF FF FF FF FF FE");
  }

  @Test
  void anInvertedBitIsWrittenInverted() {
    Conversion conversion =
        TestTables.row("bool", "bit=2", "access=rw", "decode=!x", "encode=!x").conversion();
    assertThat(conversion.valueType()).isEqualTo(ValueType.BOOL);
    assertThat(TestTables.write(conversion, Value.of(false))).isEqualTo("00 04");
  }

  @ParameterizedTest
  @Timeout(60)
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          100 / (raw - 9);             Division by zero
          100 % (raw - 9);             Division by zero
          (raw - 9) ^ -1;              zero
          sqrt(-raw);                  not a finite number
          if(raw == 9, fault(), raw);  the expression calls fault() for this value
          raw / 2 & 1;                 4.5 is not a whole number
          1 << raw * 10;               from 0 to 64
          raw ^ 999999999;             not a finite number
          ((raw ^ 999) ^ 999) ^ 999;   too large
          raw ^ -999;                  too small
          raw ^ 400;                   too large
          raw << 64;                   too large
          """)
  void aFailureIsAFaultThatGivesItsReason(String decode, String why) {
    assertThat(TestTables.read(TestTables.row("uint16", "decode=" + decode).conversion(), "0009"))
        .startsWith("fault: \"" + decode + "\" fails for 9")
        .contains(why);
  }

  @Test
  void aFailureLeavesNoTraceInTheNextValue() {
    Conversion conversion = TestTables.row("float32", "decode=1 / raw").conversion();
    assertThat(TestTables.read(conversion, "00000000")).startsWith("fault");
    assertThat(TestTables.read(conversion, "7F800000")).startsWith("fault");
    assertThat(TestTables.read(conversion, "40000000")).isEqualTo("0.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          raw +;              cannot read
          (raw;               Closing brace
          raw * 0,1;          decimals take a point
          round(raw * 0,1);   decimals take a point
          value * 2;          expected raw or x
          2 raw;              Missing operator
          1e999999999;        malformed
          0x;                 malformed
          "a" + raw;          expected a number
          fact(99999);        Undefined function
          random();           Undefined function
          raw.class;          Undefined operator
          """)
  void aBadExpressionIsAnErrorOfItsRow(String decode, String why) {
    assertThat(TestTables.problem("uint16", "decode=" + decode))
        .startsWith("t.csv:2: column decode:")
        .contains(why);
  }

  @Test
  void aRowCannotBeReadOneWayAndWrittenAnother() {
    assertThat(TestTables.problem("int16", "access=rw", "decode=raw * 2"))
        .contains("column encode: is empty");
    assertThat(TestTables.problem("int16", "access=rw", "encode=value * 2"))
        .contains("column decode: is empty");
    assertThat(TestTables.problem("int16", "scale=2", "decode=raw"))
        .contains("cannot go with a scale");
    assertThat(TestTables.row("int16", "access=w", "encode=value * 2").info().type())
        .isEqualTo(ValueType.REAL);
  }

  @Test
  void lengthAndNumberAreLimited() {
    assertThat(
            TestTables.read(
                TestTables.row("int16", "decode=" + "-".repeat(399) + "x").conversion(), "0002"))
        .isEqualTo("-2");
    assertThat(TestTables.problem("int16", "decode=" + "-".repeat(400) + "x"))
        .contains("at most 400 characters");
    String rows =
        IntStream.range(0, 1001)
            .mapToObj(n -> "p%d,%1$d,int16,x+%1$d\n".formatted(n))
            .collect(Collectors.joining());
    assertThat(TestTables.problems("name,address,type,decode\n" + rows))
        .containsExactly(
            "t.csv:1002: column decode: the table has more than 1000 different expressions");
  }

  @Property(seed = "4", tries = 3000)
  void anyTextGivesAValueOfTheStatedTypeOrAComplaint(
      @ForAll("tokens") List<String> tokens, @ForAll long raw) {
    try {
      ValueExpression formula = ValueExpression.parse(String.join(" ", tokens), "raw", true);
      Value value = formula.apply(Value.of(raw));
      assertThat(value instanceof Value.Bool).isEqualTo(formula.valueType() == ValueType.BOOL);
      assertThat(value instanceof Value.Real).isEqualTo(formula.valueType() == ValueType.REAL);
    } catch (BadInput bad) {
      assertThat(bad.getMessage()).isNotBlank().doesNotContain("null");
    }
  }

  @Provide
  Arbitrary<List<String>> tokens() {
    return Arbitraries.of(
            "x x x 0 2 0.5 1e300 + - * / % ^ & << ! < && ( ) ) , if( min( sqrt( signed( fault()"
                .split(" "))
        .list()
        .ofMinSize(1)
        .ofMaxSize(7);
  }

  @ParameterizedTest
  @CsvSource({
    "value * 10,       rw, max=12.35, 12.35, refused",
    "value * 10,       rw, max=12.35, 12.34, 00 7B",
    "value * 10,       w,  max=12.37, 12.36, refused",
    "value * 10,       w,  max=12.34, 12.34, 00 7B",
    "value * 10,       rw, max=12.3,  12.3,  00 7B",
    "value * 10,       rw, min=0.04,  0.04,  refused",
    "value * 10,       rw, min=0.06,  0.06,  00 01",
    "100 - value * 10, rw, max=1.06,  1.06,  refused",
    "100 - value * 10, rw, max=1.04,  1.04,  00 5A",
    "100 / value,      rw, min=0,     3,     00 21"
  })
  void noEncodedValueIsRoundedPastALimit(
      String encode, String access, String limit, String value, String written) {
    Conversion conversion =
        TestTables.row("int16", "access=" + access, "decode=raw", "encode=" + encode, limit)
            .conversion();
    assertThat(TestTables.write(conversion, TestTables.number(value))).startsWith(written);
  }
}
