package io.ferrule.bacnet.server.ip;

import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Ports;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.DataLinkPlan;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a BACnet/IP link.
 *
 * @param bbmd where to register as a foreign device, if anywhere
 * @param lifetime how long a registration lasts
 */
public record BacnetIpPlan(
    InetSocketAddress bind, @Nullable InetSocketAddress bbmd, Duration lifetime)
    implements DataLinkPlan {
  private static final Duration LONGEST_LIFETIME = Duration.ofSeconds(0xFFFF);

  /** Reads and checks every key; empty if {@code bind} is absent or bad. */
  public static Optional<DataLinkPlan> read(Settings settings) {
    Keys keys = new Keys(settings);
    Optional<InetSocketAddress> bind = keys.optional("bind", IpEndpoints::parse);
    Optional<InetSocketAddress> bbmd = keys.optional("bbmd", IpEndpoints::parse);
    Duration lifetime = keys.get("bbmd.lifetime", "5min", Parsers.duration(Duration.ofSeconds(2)));
    if (lifetime.compareTo(LONGEST_LIFETIME) > 0) {
      settings.error("bbmd.lifetime", "expected at most " + Parsers.print(LONGEST_LIFETIME));
    }
    if (bind.filter(own -> !own.getAddress().isAnyLocalAddress() && !IpEndpoints.isStation(own))
        .isPresent()) {
      settings.error("bind", "expected one of this computer's own addresses, or 0.0.0.0");
    }
    if (bbmd.filter(other -> !IpEndpoints.isStation(other) || bind.equals(bbmd)).isPresent()) {
      settings.error("bbmd", "expected the address of another station");
    }
    if (bbmd.isPresent() && settings.get("bind", "").isEmpty()) {
      settings.error("bbmd", "is for BACnet/IP, so it needs the key bind");
    }
    return bind.map(own -> new BacnetIpPlan(own, bbmd.orElse(null), lifetime));
  }

  @Override
  public DataLink open(String server, Ports ports) {
    return new BacnetIpLink(server, this, ports::udp);
  }

  @Override
  public Optional<String> resource() {
    return Optional.of("UDP " + IpEndpoints.show(bind));
  }
}
