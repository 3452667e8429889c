package io.ferrule.transport.settings;

import io.ferrule.mapping.Keys;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/**
 * The {@code clients.*} keys: which clients may connect to a listening port, how many, and for how
 * long.
 *
 * @param allow empty for everyone
 * @param idle zero for no limit
 */
public record ClientRules(int max, List<IpAddressRange> allow, Duration idle) {
  public static final ClientRules DEFAULT = new ClientRules(32, List.of(), Duration.ofMinutes(10));

  public static ClientRules read(Keys keys) {
    return new ClientRules(
        keys.integer("clients.max", DEFAULT.max, 1, 1024),
        keys.optional("clients.allow", IpAddressRange::parseList).orElse(List.of()),
        keys.duration("clients.idle", DEFAULT.idle.toMinutes() + "min"));
  }

  public boolean allows(InetAddress address) {
    return allow.isEmpty() || allow.stream().anyMatch(range -> range.contains(address));
  }
}
