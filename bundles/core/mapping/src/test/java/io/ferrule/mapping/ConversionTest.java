package io.ferrule.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.testkit.Hex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConversionTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          int8,      -2,                   FE,               FE,               FE,               FE
          uint8,     254,                  FE,               FE,               FE,               FE
          bcd8,      59,                   59,               59,               59,               59
          signmag8,  -3,                   83,               83,               83,               83
          int16,     -259,                 FEFD,             FEFD,             FDFE,             FDFE
          uint16,    65277,                FEFD,             FEFD,             FDFE,             FDFE
          bcd16,     1234,                 1234,             1234,             3412,             3412
          signmag16, -259,                 8103,             8103,             0381,             0381
          int32,     -16909061,            FEFDFCFB,         FCFBFEFD,         FDFEFBFC,         FBFCFDFE
          uint32,    4278058235,           FEFDFCFB,         FCFBFEFD,         FDFEFBFC,         FBFCFDFE
          bcd32,     12345678,             12345678,         56781234,         34127856,         78563412
          signmag32, -3,                   80000003,         00038000,         00800300,         03000080
          float32,   123.456,              42F6E979,         E97942F6,         F64279E9,         79E9F642
          float32,   -Infinity,            FF800000,         0000FF80,         80FF0000,         000080FF
          int48,     -1108152157447,       FEFDFCFBFAF9,     FAF9FCFBFEFD,     FDFEFBFCF9FA,     F9FAFBFCFDFE
          uint48,    1108152157446,        010203040506,     050603040102,     020104030605,     060504030201
          int64,     -72623859790382857,   FEFDFCFBFAF9F8F7, F8F7FAF9FCFBFEFD, FDFEFBFCF9FAF7F8, F7F8F9FAFBFCFDFE
          uint64,    18374120213919168759, FEFDFCFBFAF9F8F7, F8F7FAF9FCFBFEFD, FDFEFBFCF9FAF7F8, F7F8F9FAFBFCFDFE
          bcd64,     9876543210123456,     9876543210123456, 3456101254329876, 7698325412105634, 5634121032547698
          signmag64, -72623859790382856,   8102030405060708, 0708050603048102, 0281040306050807, 0807060504030281
          float64,   123.456,              405EDD2F1A9FBE77, BE771A9FDD2F405E, 5E402FDD9F1A77BE, 77BE9F1A2FDD5E40
          """)
  void everyTypeHasTheseBytesInEveryOrder(
      String type, String value, String abcd, String cdab, String badc, String dcba)
      throws BadInput {
    Map<Order, String> wire =
        Map.of(Order.ABCD, abcd, Order.CDAB, cdab, Order.BADC, badc, Order.DCBA, dcba);
    for (Order order : Order.values()) {
      Conversion conversion = Conversion.of(DataType.parse(type), order);
      assertThat(TestTables.read(conversion, wire.get(order))).isEqualTo(value);
      assertThat(TestTables.write(conversion, TestTables.number(value)).replace(" ", ""))
          .isEqualTo(wire.get(order));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "int8, -128, 127",
    "uint8, 0, 255",
    "int16, -32768, 32767",
    "uint16, 0, 65535",
    "int32, -2147483648, 2147483647",
    "uint32, 0, 4294967295",
    "uint48, 0, 281474976710655",
    "uint64, 0, 18446744073709551615",
    "bcd16, 0, 9999",
    "bcd64, 0, 9999999999999999",
    "signmag16, -32767, 32767",
    "signmag64, -9223372036854775807, 9223372036854775807"
  })
  void aValueBeyondItsTypeIsRefusedRatherThanWrapped(String type, BigInteger min, BigInteger max)
      throws BadInput {
    Conversion conversion = Conversion.of(DataType.parse(type));
    for (BigInteger end : List.of(min, max)) {
      String bytes = TestTables.write(conversion, TestTables.number(end.toString()));
      assertThat(TestTables.read(conversion, bytes)).isEqualTo(end.toString());
    }
    for (BigInteger beyond : List.of(min.subtract(BigInteger.ONE), max.add(BigInteger.ONE))) {
      assertThat(TestTables.write(conversion, TestTables.number(beyond.toString())))
          .endsWith("does not fit " + type + ", which holds " + min + " to " + max);
    }
  }

  @Test
  void nanIsAFaultAndNoIntegerTakesItOrInfinity() {
    assertThat(TestTables.read(Conversion.of(DataType.FLOAT32), "7FC00000"))
        .startsWith("fault")
        .contains("NaN");
    assertThat(TestTables.read(Conversion.of(DataType.FLOAT64), "FFFFFFFFFFFFFFFF"))
        .startsWith("fault");
    for (double odd : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThat(TestTables.write(Conversion.of(DataType.INT64), Value.of(odd)))
          .startsWith("refused");
    }
    assertThat(TestTables.write(Conversion.of(DataType.FLOAT32), Value.of(1e39)))
        .startsWith("refused");
  }

  @Test
  void infinityIsAValueEvenWhenScaled() {
    assertThat(TestTables.read(of("float32", "scale=-2"), "7F800000")).isEqualTo("-Infinity");
  }

  @Test
  void bitsThatAreNotBcdAreAFault() {
    assertThat(TestTables.read(of("bcd16"), "12A4")).startsWith("fault: 0x12A4 is not BCD");
  }

  @Test
  void minusZeroReadsAsZero() {
    assertThat(TestTables.read(of("signmag16"), "8000")).isEqualTo("0");
  }

  @Test
  void scalingIsDecimalAndRoundsHalvesAwayFromZero() {
    Conversion tenths = of("int16", "scale=0.1", "offset=-40");
    assertThat(tenths.valueType()).isEqualTo(ValueType.REAL);
    assertThat(TestTables.read(tenths, "0267")).isEqualTo("21.5");
    assertThat(TestTables.write(tenths, Value.of(21.55))).isEqualTo("02 68");
    assertThat(TestTables.write(tenths, Value.of(-40.05))).isEqualTo("FF FF");
    assertThat(TestTables.read(of("int16", "scale=0.1"), "0003")).isEqualTo("0.3");
  }

  @Test
  void aWholeScaleKeepsEveryDigitWhileSixtyFourBitsHoldTheResult() {
    Conversion shifted = of("int64", "offset=9223372036854775808");
    assertThat(TestTables.read(shifted, "7FFFFFFFFFFFFFFE")).isEqualTo("18446744073709551614");
    assertThat(of("uint32", "scale=1000").valueType()).isEqualTo(ValueType.INTEGER);
  }

  @Test
  void aSixtyFourBitCounterWithAWholeScaleKeepsEveryDigitOrIsAFault() {
    Conversion tens = of("uint64", "scale=10");
    assertThat(TestTables.read(tens, "0020000000000001")).isEqualTo("90071992547409930");
    assertThat(TestTables.read(tens, "FFFFFFFFFFFFFFFF")).startsWith("fault");
    assertThat(TestTables.read(of("int64", "offset=1"), "0020000000000000"))
        .isEqualTo("9007199254740993");
  }

  @ParameterizedTest
  @CsvSource({
    "bool, 0, 0001, true",
    "bool, 15, 7FFF, false",
    "uint16, 15, 8000, true",
    "uint16, 8-15, AB12, 171",
    "int16, 4..7, 00E0, -2",
    "uint8, 8-15, AB12, 171",
    "uint32, 16 to 19, 00050000, 5",
    "bcd16, 8-13, E359, 23",
    "signmag16, 0-11, F803, -3",
    "bool, 4-7, FF0F, false",
    "bool, 4-7, 0020, true",
    "bool, any, 0400, true",
    "bool, , 0400, true",
    "bool, , 0000, false"
  })
  void bitsArePickedFromTheLeastSignificant(
      String type, @Nullable String bit, String hex, String value) {
    assertThat(TestTables.read(of(type, "bit=" + (bit == null ? "" : bit)), hex)).isEqualTo(value);
  }

  @Test
  void writingBitsLeavesTheirNeighboursAlone() throws BadInput {
    Conversion nibble = of("uint16", "bit=4-7", "order=BADC");
    byte[] bytes = Hex.bytes("AA FF FF AA");
    nibble.encode(Value.of(5), bytes, 1);
    assertThat(Hex.of(bytes)).isEqualTo("AA 5F FF AA");
    assertThat(nibble.mask()).isEqualTo(0xF000);
    assertThat(TestTables.write(nibble, Value.of(16))).endsWith("holds 0 to 15");
  }

  @Test
  void aByteInARegisterFaultsWhenTheRegisterHoldsMore() {
    assertThat(TestTables.read(of("int8"), "FFFE")).isEqualTo("-2");
    assertThat(TestTables.write(of("int8"), Value.of(-2))).isEqualTo("FF FE");
    for (String type : List.of("uint8", "int8", "bcd8", "signmag8")) {
      assertThat(TestTables.read(of(type), "0100")).startsWith("fault");
    }
  }

  @Test
  void textIsLatin1AndPaddedWithZeros() {
    assertThat(TestTables.write(of("string(5)"), Value.of("Küh"))).isEqualTo("4B FC 68 00 00 00");
    assertThat(TestTables.read(of("string(4)", "order=BADC"), "42 41 20 43")).isEqualTo("ABC");
    assertThat(TestTables.read(of("string(4)", "order=CDAB"), "41 42 00 44")).isEqualTo("AB");
    assertThat(TestTables.write(of("string(2)"), Value.of("abc"))).contains("longer than 2");
    assertThat(TestTables.write(of("string(2)"), Value.of("€"))).contains("Latin-1");
    assertThat(TestTables.write(of("int16"), Value.of("12"))).contains("is not a number");
  }

  @Test
  void valuesThatArriveWithATypeAreConvertedLikeBytes() throws BadInput {
    assertThat(of("float32", "scale=2").toEngineering(Value.ofFloat(0.1f)))
        .isEqualTo(Value.of(0.2));
    assertThat(of("uint16", "bit=2").toEngineering(Value.of(4))).isEqualTo(Value.of(true));
    assertThat(of("int16", "scale=0.1").toRaw(Value.of(21.5))).isEqualTo(Value.of(215));
    assertThatThrownBy(() -> of("uint16", "bit=2").toRaw(Value.of(true)))
        .hasMessageContaining("other bits");
  }

  @ParameterizedTest
  @CsvSource({
    "REAL, float32",
    "Word, uint16",
    "DINT, int32",
    "INT 16, int16",
    "Unsigned 32, uint32",
    "BCD-16, bcd16",
    "sm32, signmag32",
    "Sign-Magnitude 16, signmag16",
    "CHAR[8], string(8)"
  })
  void typesHaveTheirUsualOtherNames(String text, String type) throws BadInput {
    assertThat(DataType.parse(text)).hasToString(type);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"long", "integer", "bcd", "bcd4", "string", "string(0)", "string(251)", "int12"})
  void aTypeOfUncertainSizeIsRefused(String text) {
    assertThatThrownBy(() -> DataType.parse(text))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(text);
  }

  @Property(seed = "1")
  void plainTypesAgreeWithTheJdk(@ForAll @Size(8) byte[] bytes) throws BadInput {
    ByteBuffer big = ByteBuffer.wrap(bytes);
    ByteBuffer little = ByteBuffer.wrap(bytes).order(java.nio.ByteOrder.LITTLE_ENDIAN);
    for (Order order : List.of(Order.ABCD, Order.DCBA)) {
      ByteBuffer jdk = order == Order.ABCD ? big : little;
      assertThat(Conversion.of(DataType.INT16, order).decode(bytes, 1))
          .isEqualTo(Value.of(jdk.getShort(1)));
      assertThat(Conversion.of(DataType.INT32, order).decode(bytes, 3))
          .isEqualTo(Value.of(jdk.getInt(3)));
      assertThat(Conversion.of(DataType.UINT64, order).decode(bytes, 0))
          .hasToString(Long.toUnsignedString(jdk.getLong(0)));
    }
  }

  @Property(seed = "2", tries = 3000)
  void whatIsReadIsWrittenBackAsTheSameBytes(
      @ForAll("types") String type, @ForAll Order order, @ForAll @Size(8) byte[] random)
      throws BadInput {
    Conversion conversion = Conversion.of(DataType.parse(type), order);
    String hex = Hex.of(Arrays.copyOf(random, conversion.size()));
    if (TestTables.read(conversion, hex).startsWith("fault")) {
      assertThat(type).matches("bcd.*|float.*");
      return;
    }
    Value value = conversion.decode(random, 0);
    if (!type.startsWith("signmag") || !value.equals(Value.of(0))) {
      assertThat(TestTables.write(conversion, value)).isEqualTo(hex);
    }
  }

  @Property(seed = "3")
  void aScaledValueIsWrittenBackAsTheSameRawValue(
      @ForAll int raw,
      @ForAll @IntRange(min = 1, max = 9999) int digits,
      @ForAll @IntRange(max = 6) int places,
      @ForAll short offset)
      throws BadInput {
    Conversion conversion =
        Conversion.of(DataType.INT32)
            .scaled(BigDecimal.valueOf(digits, places), BigDecimal.valueOf(offset, 1));
    assertThat(conversion.toRaw(conversion.toEngineering(Value.of(raw)))).isEqualTo(Value.of(raw));
  }

  @Provide
  Arbitrary<String> types() {
    return Arbitraries.of(
        "int8 uint8 int16 uint16 int32 uint32 int48 uint48 int64 uint64 float32 float64 bcd8 bcd16 bcd32 signmag16 signmag64"
            .split(" "));
  }

  private static Conversion of(String type, String... cells) {
    return TestTables.row(type, cells).conversion();
  }
}
