package io.ferrule.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextEncodingTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void aFileIsReadInTheEncodingThatItWasSavedIn(String charset, boolean marked) {
    byte[] bytes = ((marked ? "\uFEFF" : "") + "unit\n°C").getBytes(Charset.forName(charset));
    assertThat(TextEncoding.detect(bytes).charset().name()).isEqualTo(charset);
    assertThat(TextEncoding.decode(bytes)).isEqualTo("unit\n°C");
  }

  @Test
  void anInvalidByteInUtf8DamagesNoOtherCharacter() {
    byte[] bytes = {(byte) 0xC2, (byte) 0xB0, 'C', '\r', '\n', (byte) 0xB0, 'F'};
    assertThat(TextEncoding.detect(bytes)).isEqualTo(new TextEncoding(UTF_8, 2, 0));
    assertThat(TextEncoding.decode(bytes)).isEqualTo("°C\r\n\uFFFDF");
  }

  @Test
  void utf16WithoutAMarkMayBeginWithACommentInAnotherScript() {
    String text = "#" + "温度".repeat(40) + "\nunit = 1";
    assertThat(TextEncoding.decode(text.getBytes(UTF_16LE))).isEqualTo(text);
  }

  @Test
  void aLineInAnotherCodePageIsNamed() {
    byte[] bytes = "name\nflow\n出水温度\n".getBytes(Charset.forName("GBK"));
    assertThat(TextEncoding.detect(bytes))
        .isEqualTo(new TextEncoding(TextEncoding.WINDOWS_1252, 0, 3));
  }

  @ParameterizedTest
  @CsvSource({
    "温度,Shift_JIS,2",
    "ポンプ,Shift_JIS,2",
    "電圧,Shift_JIS,2",
    "℃,Shift_JIS,2",
    "“Größe” – l’été,windows-1252,0"
  })
  void shiftJisIsNamedAndWesternPunctuationIsNot(String text, String charset, int line) {
    byte[] bytes = ("name\r\n" + text + ",1\r\n").getBytes(Charset.forName(charset));
    assertThat(TextEncoding.detect(bytes).foreignLine()).isEqualTo(line);
  }

  @Property(seed = "1")
  void anyUtf8IsReadAsItWasWritten(@ForAll @CharRange(from = ' ', to = '\uD7FF') String text) {
    assertThat(TextEncoding.decode(text.getBytes(UTF_8))).isEqualTo(text);
  }
}
