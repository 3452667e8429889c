package io.ferrule.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.mapping.BadInput;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import io.ferrule.transport.settings.ClientRules;
import io.ferrule.transport.settings.IpAddressRange;
import io.ferrule.transport.settings.IpAddresses;
import io.ferrule.transport.settings.PortDevice;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortPlanTest {
  private static List<String> problems(String... keys) {
    TestSettings settings = new TestSettings("line", keys);
    PortPlan.read(settings);
    return settings.problems();
  }

  @Test
  void whereAPortLeadsDependsOnItsDeviceAndGreetingButNotOnItsLineSettings() {
    assertThat(endpoint("device=/dev//ttyS0", "baud=19200", "format=8E1", "echo=true"))
        .isEqualTo(endpoint("device=/dev/ttyS0"))
        .isNotEqualTo(endpoint("device=/dev/ttyS1"));
    assertThat(endpoint("device=listen://127.0.0.1:502", "greeting=SITE1"))
        .isNotEqualTo(endpoint("device=listen://127.0.0.1:502", "greeting=SITE2"));
  }

  private static String endpoint(String... keys) {
    return PortPlan.read(new TestSettings("line", keys)).endpoint();
  }

  @Test
  void theFormHasEveryKey() {
    PortComponent kind = new PortComponent(Path.of("target/native"));
    try {
      Metatypes.assertDescribes(kind, new TestSettings("line", "device=/dev/ttyS0"));
    } finally {
      kind.stop();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/dev//ttyUSB0, /dev/ttyUSB0",
    "com3:, COM3",
    "UDP://Meter:502, udp://meter:502",
    "TCP://Meter.Example:502/, tcp://meter.example:502",
    "listen://[0:0:0:0:0:0:0:1]:502, listen://[::1]:502"
  })
  void aDeviceHasOneSpellingSoThatClashesShow(String text, String spelling) {
    assertThat(PortPlan.read(new TestSettings("line", "device=" + text)).resource())
        .contains(spelling);
  }

  @ParameterizedTest
  @CsvSource({
    "device=, device: missing",
    "device=ttyUSB0, a path such as /dev/ttyUSB0",
    "device=listen://:502, 0.0.0.0 means all",
    "device=tcp://10.1:502, an address such as",
    "device=tcp://meter:70000, 65535",
    "baud=0, baud: expected",
    "format=9N1, format: expected data bits",
    "rs485.before=1s, 100ms",
    "clients.allow=10.0.0.0/33, prefix length",
    "clients.allow=scada, an address such as",
    "rs485.after=1ms, do nothing",
    "connect=never, as-needed",
    "connect=as-needed, is not tcp://",
    "connect.delay=1s, is not tcp:// or listen://",
    "greeting=SITE1, is not listen://",
    "greeting=hex:1, pairs of hex digits",
    "clients.max=3, is not listen://"
  })
  void aBadKeyIsNamedWithWhatWasExpected(String key, String words) {
    assertThat(problems("device=/dev/ttyS0", key)).singleElement().asString().contains(words);
  }

  @Test
  void aRangeHoldsOnlyItsOwnAddresses() throws BadInput {
    ClientRules clients =
        new ClientRules(
            1, IpAddressRange.parseList("192.168.1.0/25, fd00::/8"), ClientRules.DEFAULT.idle());

    assertThat(clients.allows(IpAddresses.parse("192.168.1.127"))).isTrue();
    assertThat(clients.allows(IpAddresses.parse("192.168.1.128"))).isFalse();
    assertThat(clients.allows(IpAddresses.parse("fd12::1"))).isTrue();
    assertThat(clients.allows(IpAddresses.parse("253.0.0.1"))).isFalse();
  }

  @Property(seed = "1")
  void anyHostIsRefusedWithAMessageOrReadsBackTheSame(
      @ForAll @StringLength(max = 9) @Chars({'0', '1', 'f', '.', ':', '[', ']', '%', '/'})
          String host)
      throws BadInput {
    String device = "tcp://" + host + ":502";
    if (problems("device=" + device).isEmpty()) {
      assertThat(PortDevice.parse(PortDevice.parse(device).toString()))
          .isEqualTo(PortDevice.parse(device));
    } else {
      assertThat(problems("device=" + device)).singleElement().asString().contains("expected");
    }
  }
}
