package io.ferrule.bacnet.ptp.client.request;

import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import org.jspecify.annotations.Nullable;

/**
 * How to address a remote device.
 *
 * @param instance {@link ObjectId#WILDCARD} if it is not known
 * @param address null if the device is on the link itself, with no router between
 * @param routed whether requests carry the gateway's own address
 * @param maxApdu the longest APDU that the device accepts
 */
public record DeviceRoute(int instance, @Nullable Address address, boolean routed, int maxApdu) {
  /** Every device must accept this many octets, whatever its I-Am says. */
  static final int MIN_APDU = 50;

  /** The highest network number; 65535 means all networks. */
  public static final int LAST_NETWORK = 65534;

  static DeviceRoute of(IAm device, @Nullable Address source) {
    return new DeviceRoute(device.instance(), source, true, Math.max(MIN_APDU, device.maxApdu()));
  }

  /** Some routers leave out the source of a reply, and some add one that was never asked for. */
  boolean mayHaveSent(Npdu npdu) {
    return address == null || npdu.source() == null || address.equals(npdu.source());
  }

  @Override
  public String toString() {
    return (instance == ObjectId.WILDCARD ? "the device" : "device " + instance)
        + (address == null ? "" : " at " + address);
  }
}
