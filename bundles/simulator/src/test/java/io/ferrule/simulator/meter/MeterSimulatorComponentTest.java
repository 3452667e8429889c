package io.ferrule.simulator.meter;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MeterSimulatorComponentTest {
  private final FakePorts ports = new FakePorts();
  private final FakeChannel client = ports.accept("meter");
  private final MeterSimulatorComponent simulator = new MeterSimulatorComponent(ports);
  private final TestSettings settings = new TestSettings("meter", "port=meter");

  @BeforeEach
  void start() {
    simulator.run(Map.of("meter", settings.planWith(simulator)));
  }

  @Test
  void floatsHaveTheirLowWordFirstAndEnergyCountsUp() {
    assertThat(ask("04 0006 0002")).isEqualTo("04 04 33 33 3F 73");
    String energy = ask("04 000A 0002");
    ports.advanceMillis(5000);
    assertThat(ask("04 000A 0002")).isGreaterThan(energy);
  }

  @Test
  void theLimitCapsTheCurrent() {
    assertThat(ask("06 0000 0064")).isEqualTo("06 00 00 00 64");
    assertThat(ask("04 0002 0002")).isEqualTo("04 04 00 00 41 A0");
    assertThat(ask("06 0000 03E9")).isEqualTo("86 03");
    assertThat(ask("06 0001 0001")).as("half of the alarm level").isEqualTo("86 02");
    assertThat(ask("04 000B 0002")).isEqualTo("84 02");
  }

  @Test
  void stoppingGivesThePortBack() {
    simulator.stop();
    assertThat(ports.leases("meter")).isZero();
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(simulator, settings);
  }

  private String ask(String pdu) {
    client.feed("0001 0000 0006 01" + pdu);
    return client.sent().get(0).substring(3 * 7);
  }
}
