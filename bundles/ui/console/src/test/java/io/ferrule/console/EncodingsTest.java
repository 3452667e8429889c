package io.ferrule.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingsTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void aTableIsShownInTheEncodingThatItWasSavedIn(String charset, boolean marked) {
    byte[] bytes = ((marked ? Csv.MARK : "") + "unit\n°C").getBytes(Charset.forName(charset));
    assertThat(Encodings.decode(bytes)).isEqualTo("unit\n°C");
  }

  @Test
  void aStrayByteInUtf8SpoilsNoOtherCharacter() {
    byte[] bytes = {(byte) 0xC2, (byte) 0xB0, 'C', '\n', (byte) 0xB0, 'F'};
    assertThat(Encodings.decode(bytes)).isEqualTo("°C\n\uFFFDF");
  }
}
