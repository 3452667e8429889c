package io.ferrule.mapping;

import static io.ferrule.mapping.TestTables.problem;
import static io.ferrule.mapping.TestTables.read;
import static io.ferrule.mapping.TestTables.row;
import static io.ferrule.mapping.TestTables.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.testkit.TestSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StringEncodingTest {
  @ParameterizedTest
  @CsvSource({
    "latin-1, ABCD, 43 61 66 E9 FF FF, Café",
    "latin-1, ABCD, FF FF FF FF FF FF, ''",
    "latin-1, BADC, 42 41 FF 43 FF FF, ABC",
    "latin-1, ABCD, 41 20 FF 00 42 42, A",
    "ASCII, ABCD, 41 FF 42 00 00 00, AÿB",
    "utf-8, ABCD, 43 61 66 C3 A9 FF, Café",
    "UTF8, ABCD, E6 B8 A9 E5 BA A6, 温度",
    "utf-16, ABCD, 6E 29 00 41 00 00, 温A",
    "utf-16, ABCD, 00 FF 01 00 FF FF, ÿĀ",
    "utf-16, BADC, 29 6E 41 00 FF FF, 温A",
    "utf-16, ABCD, FF FE 41 00 42 00, AB",
    "utf-8, ABCD, 43 61 66 E9 00 00, fault: the text is not UTF-8; check the columns encoding and order",
    "utf-16, ABCD, D8 3D 00 41 00 00, fault: the text is not UTF-16; check the columns encoding and order"
  })
  void textIsReadInItsEncodingWithoutItsPadding(
      String encoding, String order, String hex, String text) {
    Conversion conversion = row("string(6)", "encoding=" + encoding, "order=" + order).conversion();
    assertThat(read(conversion, hex)).isEqualTo(text);
  }

  @Test
  void textIsWrittenOnlyIfAllItsBytesFit() {
    Conversion utf8 = row("string(4)", "encoding=utf-8").conversion();
    assertThat(write(utf8, Value.of("né"))).isEqualTo("6E C3 A9 00");
    assertThat(write(utf8, Value.of("Café")))
        .isEqualTo("refused: \"Café\" is longer than 4 bytes of UTF-8");
    assertThat(write(row("string(4)", "encoding=utf-16").conversion(), Value.of("温")))
        .isEqualTo("6E 29 00 00");
  }

  @Test
  void anEncodingThatCannotBeUsedIsAnError() {
    assertThat(problem("string(4)", "encoding=UTF-32"))
        .isEqualTo("t.csv:2: column encoding: expected latin-1, utf-8 or utf-16, found \"UTF-32\"");
    assertThat(problem("string(5)", "encoding=utf-16")).endsWith("use an even length");
  }

  @Test
  void aCharacterSetThatKeepsAsciiIsReadAsLatin1WithAWarning() {
    TestSettings settings =
        new TestSettings("t").withTable("name,address,type,encoding\na,0,string(2),Windows-1252\n");
    assertThat(DeviceTable.read(settings, new RegisterSyntax())).hasSize(1);
    assertThat(settings.problems()).singleElement().asString().contains("the text is latin-1");
  }

  @Test
  void aColumnOfThatTitleWithOtherContentOnlyWarns() {
    TestSettings settings =
        new TestSettings("t")
            .withTable(
                "name,address,type,Encoding\na,0,int16,signed\nb,1,float32,IEEE\nc,3,string(2),packed\n");
    assertThat(DeviceTable.read(settings, new RegisterSyntax()))
        .extracting(row -> row.conversion().toString())
        .containsExactly("int16", "float32", "string(2)");
    assertThat(settings.problems()).hasSize(2).allMatch(text -> text.contains("is ignored"));
  }
}
