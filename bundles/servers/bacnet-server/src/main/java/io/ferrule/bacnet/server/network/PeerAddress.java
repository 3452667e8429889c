package io.ferrule.bacnet.server.network;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.store.StoredRow;
import org.jspecify.annotations.Nullable;

/**
 * The address of another BACnet device.
 *
 * @param mac the station on our link: the device itself, or the router before it
 * @param remote where it is, if it is behind a router
 */
public record PeerAddress(Octets mac, @Nullable Address remote) {
  public static PeerAddress read(StoredRow row) {
    Octets mac = row.octets();
    Address remote = new Address(row.integer(), row.octets());
    return new PeerAddress(mac, remote.network() == 0 ? null : remote);
  }

  /** As a BACnetAddress, in which network 0 is the local network. */
  public Address address() {
    return remote == null ? new Address(0, mac) : remote;
  }
}
