package io.ferrule.modbus.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusBridgePlanTest {
  private final ModbusBridgeComponent bridges = new ModbusBridgeComponent(new FakePorts());

  @Test
  void theMetatypeHasEveryKey() {
    Metatypes.assertDescribes(bridges, new TestSettings("b", "port=p", "line=l"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "line= | line: missing", "line=p | line: must differ from port",
            "units=256 | units: expected all",
        "units=5-1 | units: expected all", "units=1,,2 | units: expected all",
            "units=-1 | units: expected all",
        "read.only=maybe | read.only: expected", "framing=udp | framing: expected",
            "timeout=0s | timeout: expected"
      })
  void aBadKeyIsNamed(String key, String message) {
    TestSettings settings = new TestSettings("b", "port=p", "line=l", key);
    bridges.plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains(message);
  }
}
