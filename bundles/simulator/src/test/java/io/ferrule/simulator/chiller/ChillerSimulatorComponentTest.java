package io.ferrule.simulator.chiller;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.port.Lease;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.link.PtpListener;
import io.ferrule.bacnet.link.PtpSettings;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ChillerSimulatorComponentTest implements PtpListener {
  private static final String SUPPLY = "00 00 00 01";
  private static final String LOAD = "00 00 00 05";
  private static final String SETPOINT = "00 40 00 01";
  private static final String LIMIT = "00 40 00 02";
  private static final String START = "01 00 00 01";
  private static final String DONE = "20 01 0F";

  private final FakePorts ports = new FakePorts();
  private final ChillerSimulatorComponent simulator = new ChillerSimulatorComponent(ports);
  private final Lease lease = ports.exclusive("field", "test");
  private final PtpLink link = new PtpLink(lease, PtpSettings.standard(true, ""), this);
  private String reply = "";

  @BeforeEach
  void connect() {
    ports.join(ports.serial("field"), ports.serial("plant"));
    simulator.run(
        Map.of("plant", new TestSettings("plant", "port=plant", "network=0").planWith(simulator)));
    lease.start(link);
    ports.advanceMillis(500);
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(simulator, new TestSettings("plant"));
  }

  @Test
  void valuesMoveByThemselves() {
    assertThat(settled(LOAD)).isNotEqualTo(settled(LOAD));
  }

  @Test
  void theWaterFollowsTheSetpointAndItsRelease() {
    assertThat(write(SETPOINT, "44 41 20 00 00")).isEqualTo(DONE);
    assertThat(settled(SUPPLY)).isBetween(9.7f, 10.3f);
    assertThat(write(SETPOINT, "00")).isEqualTo(DONE);
    assertThat(settled(SUPPLY)).isBetween(6.7f, 7.3f);
    assertThat(simulator.status("plant").figures()).containsEntry("writes", 2L);
  }

  @Test
  void theLoadKeepsToTheLimitAndEndsWithAStop() {
    write(LIMIT, "44 42 20 00 00");
    assertThat(settled(LOAD)).isBetween(39f, 41f);
    write(START, "91 00");
    assertThat(settled(LOAD)).isLessThan(1f);
  }

  @Test
  void badWritesAreRefused() {
    assertThat(write(SETPOINT, "44 42 20 00 00")).isEqualTo("50 01 0F 91 02 91 25");
    assertThat(write(START, "11")).isEqualTo("50 01 0F 91 02 91 09");
    assertThat(write(SUPPLY, "44 41 20 00 00")).isEqualTo("50 01 0F 91 02 91 28");
  }

  private float settled(String object) {
    ports.advance(Duration.ofMinutes(1));
    return ByteBuffer.wrap(Hex.bytes(ask("0C 0C " + object + " 19 55"))).getFloat(12);
  }

  private String write(String object, String value) {
    return ask("0F 0C " + object + " 19 55 3E " + value + " 3F 49 08");
  }

  private String ask(String service) {
    reply = "";
    link.send(Octets.of(Hex.bytes("01 04 00 03 01 " + service)));
    ports.advanceMillis(500);
    return reply;
  }

  @Override
  public void received(Octets npdu) {
    reply = npdu.slice(2, npdu.length()).toString();
  }

  @Override
  public void connected() {}

  @Override
  public void disconnected(String why) {
    throw new AssertionError(why);
  }
}
