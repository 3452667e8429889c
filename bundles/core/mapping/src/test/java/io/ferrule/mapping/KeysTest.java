package io.ferrule.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
  @ParameterizedTest
  @CsvSource({
    "500ms, PT0.5S",
    "2 s, PT2S",
    "1.5S, PT1.5S",
    "250us, PT0.00025S",
    "5min, PT5M",
    "168h, PT168H"
  })
  void aDurationCarriesItsUnit(String text, Duration expected) throws BadInput {
    assertThat(Parsers.duration(Duration.ZERO).parse(text)).isEqualTo(expected);
  }

  @Test
  void everyBadKeyIsReportedAndGivesItsDefault() {
    TestSettings settings =
        new TestSettings("t", "unit=300", "timeout=5", "interval=0s", "echo=maybe", "access=all");
    Keys keys = new Keys(settings);
    assertThat(keys.integer("unit", 1, 1, 247)).isEqualTo(1);
    assertThat(keys.duration("timeout", "1s")).isEqualTo(Duration.ofSeconds(1));
    assertThat(keys.period("interval", "2s")).isEqualTo(Duration.ofSeconds(2));
    assertThat(keys.flag("echo", true)).isTrue();
    assertThat(keys.choice("access", Access.READ)).isEqualTo(Access.READ);
    assertThat(keys.port()).isEmpty();
    assertThat(String.join("\n", settings.problems()))
        .contains(
            "unit: expected a whole number from 1 to 247, found \"300\"",
            "timeout: expected a time with its unit",
            "interval: expected a time from 1ms to 168h",
            "echo: expected true or false",
            "access: expected one of read, read-write, write",
            "port: missing");
  }

  @Test
  void goodKeysAreReadInAnyCase() {
    Keys keys = new Keys(new TestSettings("t", "unit=0x1F", "echo=YES", "access=Read-Write"));
    assertThat(keys.integer("unit", 1, 1, 247)).isEqualTo(31);
    assertThat(keys.flag("echo", false)).isTrue();
    assertThat(keys.choice("access", Access.READ)).isEqualTo(Access.READ_WRITE);
    assertThat(keys.optional("absent", Parsers.flag())).isEmpty();
  }

  @Test
  void quotedTextStaysOnOneShortLine() {
    assertThat(BadInput.quote("a\r\nb\u001b[2J")).isEqualTo("\"a??b?[2J\"");
    assertThat(BadInput.quote("x".repeat(500))).hasSize(65);
  }
}
