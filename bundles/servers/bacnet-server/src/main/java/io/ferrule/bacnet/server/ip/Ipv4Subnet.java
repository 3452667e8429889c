package io.ferrule.bacnet.server.ip;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One of this computer's IPv4 addresses, and its network. */
record Ipv4Subnet(InetAddress address, int prefix) {
  /** The two smallest subnets have no broadcast address. */
  private static final int LONGEST_WITH_BROADCAST = 30;

  static List<Ipv4Subnet> all() throws SocketException {
    List<Ipv4Subnet> all = new ArrayList<>();
    for (NetworkInterface adapter : NetworkInterface.networkInterfaces().toList()) {
      for (InterfaceAddress each : adapter.getInterfaceAddresses()) {
        if (each.getAddress() instanceof Inet4Address) {
          all.add(new Ipv4Subnet(each.getAddress(), each.getNetworkPrefixLength()));
        }
      }
    }
    return all;
  }

  /**
   * The subnets to which a socket with this address broadcasts. Loopback counts only if it is the
   * bound address, or there is no other.
   */
  static List<Ipv4Subnet> reachedFrom(InetAddress bound, List<Ipv4Subnet> all) {
    if (bound.isAnyLocalAddress()) {
      List<Ipv4Subnet> outer =
          all.stream().filter(each -> !each.address.isLoopbackAddress()).toList();
      return outer.isEmpty() ? all : outer;
    }
    int prefix =
        all.stream()
            .filter(
                each ->
                    each.address.equals(bound)
                        || (bound.isLoopbackAddress() && each.contains(bound)))
            .mapToInt(Ipv4Subnet::prefix)
            .findFirst()
            .orElse(Integer.SIZE);
    return List.of(new Ipv4Subnet(bound, prefix));
  }

  int mask() {
    return (int) (-1L << (Integer.SIZE - prefix));
  }

  boolean contains(InetAddress other) {
    return ((IpEndpoints.bits(other) ^ IpEndpoints.bits(address)) & mask()) == 0;
  }

  Optional<InetAddress> broadcast() {
    return prefix > LONGEST_WITH_BROADCAST
        ? Optional.empty()
        : Optional.of(IpEndpoints.address(IpEndpoints.bits(address) | ~mask()));
  }
}
