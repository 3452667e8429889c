package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.store.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Another device.
 *
 * @param mac the station on our link: the device itself, or the router before it
 * @param remote where it is, if it is behind a router
 */
record Peer(Octets mac, @Nullable Address remote) {
  static Peer read(Fields row) {
    Octets mac = row.octets();
    Address remote = new Address(row.integer(), row.octets());
    return new Peer(mac, remote.network() == 0 ? null : remote);
  }

  /** As BACnet lists it: network 0 is our own. */
  Address address() {
    return remote == null ? new Address(0, mac) : remote;
  }
}
