package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.testkit.TestSettings;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PtpSiteTest {
  private final BacnetPtpRig rig = new BacnetPtpRig();

  @Test
  void aTableThatHasBeenThroughASpreadsheetGivesTheSamePoints() {
    String table =
        "\uFEFFPlant room\r\nName;Address;Type;Access;Max\r\nset; Analog Output, 7 ;REAL;rw;12,5\r\n";
    TestSettings settings =
        new TestSettings("plant", "port=p").withTable(table.getBytes(StandardCharsets.UTF_16LE));
    assertThat(settings.planWith(rig.driver).points())
        .map(point -> point.name() + " " + point.address() + " " + point.max())
        .containsExactly("set analog-output:7 12.5");
  }

  @Test
  void aWriteWaitsForThePollInFlightSoNoOlderValueFollowsIt() {
    rig.start("set,AO1,float32,rw", "timeout=5s");
    rig.device.delay = Duration.ofSeconds(2);
    rig.device.requests.clear();
    assertThat(rig.pass(1).device.requests("0E")).hasSize(1);
    rig.device.delay = Duration.ofMillis(5);
    long id = rig.write("set", Value.of(6.0));
    assertThat(rig.pass(0.5).device.requests("0F")).isEmpty();
    assertThat(rig.pass(2).outcome(id)).isEqualTo("CONFIRMED");
  }
}
