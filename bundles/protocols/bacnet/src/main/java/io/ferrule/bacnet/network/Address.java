package io.ferrule.bacnet.network;

import io.ferrule.bacnet.encoding.Octets;

/**
 * A station on a numbered network.
 *
 * @param mac opaque, and of any length; empty means every station of the network
 */
public record Address(int network, Octets mac) {
  /** Every station of every network. */
  public static final Address EVERYONE = new Address(0xFFFF, Octets.EMPTY);

  /** Whether a message to this address is meant for that station. */
  public boolean covers(Address station) {
    return network == EVERYONE.network
        || (network == station.network && (mac.length() == 0 || mac.equals(station.mac)));
  }

  @Override
  public String toString() {
    if (network == EVERYONE.network) {
      return "all networks";
    }
    return "network " + network + (mac.length() == 0 ? "" : " MAC " + mac);
  }
}
