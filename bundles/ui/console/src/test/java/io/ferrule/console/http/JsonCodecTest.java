package io.ferrule.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonCodecTest {
  @ParameterizedTest
  @ValueSource(strings = {"", "null", "[]", "{secret}", "{\"a\":\"secret", "{} {}", "{'a':1}"})
  void whatIsNoObjectIsRefusedWithoutBeingQuoted(String body) {
    assertThatThrownBy(() -> JsonCodec.read(body.getBytes(UTF_8)))
        .isInstanceOf(HttpStatusException.class)
        .hasMessage("expected one JSON object, in UTF-8, as the body of the request");
  }

  @Test
  void aBodyOfManySmallValuesIsRefusedBeforeItFillsTheHeap() {
    byte[] body = ("{\"a\":[" + "1,".repeat(20_000) + "1]}").getBytes(UTF_8);
    assertThatThrownBy(() -> JsonCodec.read(body)).hasMessageContaining("more than 10000");
  }

  @Property(seed = "5")
  void anyBodyIsReadOrRefused(
      @ForAll @StringLength(max = 12) @Chars({'{', '}', '[', ']', '"', ':', ',', '1', '\\'})
          String body) {
    try {
      assertThat(JsonCodec.read(body.getBytes(UTF_8))).isNotNull();
    } catch (HttpStatusException refusal) {
      assertThat(refusal.reply().status()).isEqualTo(400);
    }
  }
}
