package io.ferrule.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WriteLimitTest {
  @ParameterizedTest
  @CsvSource({
    "always, false, 0, false",
    "on-change, true, 0, false",
    "10s, false, 10000, false",
    "10s latest, false, 10000, true",
    "500 ms  Latest, false, 500, true"
  })
  void eachFormIsRead(String text, boolean onChange, long millis, boolean waits) throws BadInput {
    WriteLimit limit = WriteLimit.parse(text);
    assertThat(limit.onChange()).isEqualTo(onChange);
    assertThat(limit.spacing()).hasMillis(millis);
    assertThat(limit.waitsForTurn()).isEqualTo(waits);
  }

  @ParameterizedTest
  @ValueSource(strings = {"latest", "10 latest", "-10s", "on-change latest", "latest 10s"})
  void anyOtherTextIsRefusedWithAnExample(String text) {
    assertThatThrownBy(() -> WriteLimit.parse(text)).hasMessageContaining("10s latest");
  }
}
