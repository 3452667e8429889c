package io.ferrule.transport.settings;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.mapping.BadInput;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GreetingTest {
  @ParameterizedTest
  @CsvSource({
    "SITE1, SITE1, RIGHT",
    "SITE1, SITE1;signal=20, RIGHT",
    "SITE1, SIT, INCOMPLETE",
    "SITE1, SITE10, WRONG",
    "SITE1, site1, WRONG",
    "IMEI:, IMEI:86, RIGHT",
    "hex:41 42, AB, RIGHT"
  })
  void theFirstBytesDecide(String key, String sent, Greeting.Match match) throws BadInput {
    assertThat(Greeting.parse(key).match(sent.getBytes(US_ASCII))).isEqualTo(match);
  }

  @Property(seed = "1", tries = 200)
  void whateverAPeerSendsIsShownAsOneShortLine(@ForAll @Size(min = 1, max = 99) byte[] sent) {
    assertThat(Greeting.print(sent)).matches("[ -~]{3,84}");
  }
}
