package io.ferrule.bacnet.server.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class BvlcMessageTest {
  private static final long SECOND = 1_000_000_000L;

  @Property(seed = "7")
  void anyBodyIsRefusedOrKeptWhole(
      @ForAll @IntRange(max = 15) int function, @ForAll @Size(max = 12) byte[] body) {
    Octets datagram = new BvlcMessage(function, Octets.of(body)).encode();
    try {
      BvlcMessage message = BvlcMessage.decode(datagram);
      assertThat(message.npdu().length()).isEqualTo(body.length - (function == 4 ? 6 : 0));
    } catch (Malformed refused) {
      assertThat(function).isIn(0, 4, 12, 13, 14, 15);
    }
    assertThatThrownBy(() -> BvlcMessage.decode(datagram.slice(0, datagram.length() - 1)))
        .isInstanceOf(Malformed.class);
  }

  @Test
  void aRegistrationIsRenewedAtHalfItsLifetimeAndMissedWhenItEnds() {
    ForeignDeviceRegistration registration =
        new ForeignDeviceRegistration(Duration.ofSeconds(60), 0);
    assertThat(registration.due(0)).isTrue();
    assertThat(registration.result(0, 0)).isTrue();
    assertThat(IntStream.range(1, 46).filter(second -> registration.due(second * SECOND)))
        .containsExactly(30, 35, 40, 45);
    assertThat(registration.trouble()).isEmpty();
    registration.due(60 * SECOND);
    assertThat(registration.trouble()).startsWith("does not answer");
    registration.result(0x30, 60 * SECOND);
    assertThat(registration.trouble()).startsWith("refuses");
  }

  @Test
  void aBbmdThatHasForgottenUsIsAskedAtOnce() {
    ForeignDeviceRegistration registration =
        new ForeignDeviceRegistration(Duration.ofSeconds(60), 0);
    registration.due(0);
    registration.result(0, 0);
    registration.result(0x60, SECOND);
    assertThat(registration.due(SECOND)).isTrue();
    assertThat(registration.result(0, SECOND)).isTrue();
  }

  @Test
  void broadcastsGoToTheSubnetOfTheBoundAddressOrToAllButLoopback() {
    Ipv4Subnet loopback = new Ipv4Subnet(IpEndpoints.address(0x7F000001), 8);
    Ipv4Subnet plant = new Ipv4Subnet(IpEndpoints.address(0xC0A80514), 23);
    assertThat(Ipv4Subnet.reachedFrom(plant.address(), List.of(loopback, plant)))
        .containsExactly(plant);
    assertThat(Ipv4Subnet.reachedFrom(IpEndpoints.address(0), List.of(loopback, plant)))
        .containsExactly(plant);
    assertThat(plant.broadcast()).contains(IpEndpoints.address(0xC0A805FF));
    assertThat(new Ipv4Subnet(plant.address(), 32).broadcast()).isEmpty();
  }
}
