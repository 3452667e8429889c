package io.ferrule.transport;

import io.ferrule.mapping.Keys;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/**
 * Who may be connected to a listening port.
 *
 * @param allow empty for everyone
 * @param idle zero for no limit
 */
record Clients(int max, List<AddressRange> allow, Duration idle) {
  static final Clients DEFAULT = new Clients(32, List.of(), Duration.ofMinutes(10));

  static Clients read(Keys keys) {
    return new Clients(
        keys.integer("clients.max", DEFAULT.max, 1, 1024),
        keys.optional("clients.allow", AddressRange::parseList).orElse(List.of()),
        keys.duration("clients.idle", DEFAULT.idle.toMinutes() + "min"));
  }

  boolean allows(InetAddress address) {
    return allow.isEmpty() || allow.stream().anyMatch(range -> range.contains(address));
  }
}
