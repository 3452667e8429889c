package io.ferrule.bacnet.ptp.link;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The state that the driver leaves with the port for its next version.
 *
 * @param link the live connection; empty if there is none
 */
record PtpPortNote(int invokeId, Octets link, Map<Integer, DeviceRoute> routes) {
  private static final Datum FORMAT = new Datum.Text("io.ferrule.bacnet.ptp/1");

  /** More would not fit a note. The rest are found again by Who-Is. */
  private static final int MAX_ROUTES = 200;

  /** Empty if the note is from another bundle, or has another format version. */
  static Optional<PtpPortNote> decode(byte[] bytes) {
    try {
      Decoder in = new Decoder(Octets.of(bytes));
      if (!in.datum().equals(FORMAT)) {
        return Optional.empty();
      }
      int invokeId = in.octet();
      Octets link = in.octets(in.octet());
      Map<Integer, DeviceRoute> routes = new HashMap<>();
      while (in.hasMore()) {
        int asked = (int) in.unsigned(0);
        int instance = (int) in.unsigned(1);
        int maxApdu = in.word();
        Address address = new Address(in.word(), in.octets(in.octet()));
        routes.put(
            asked,
            new DeviceRoute(instance, address.mac().length() == 0 ? null : address, true, maxApdu));
      }
      return Optional.of(new PtpPortNote(invokeId, link, routes));
    } catch (Malformed foreign) {
      return Optional.empty();
    }
  }

  byte[] encode() {
    Encoder out = new Encoder().datum(FORMAT).octet(invokeId).octet(link.length()).octets(link);
    for (Map.Entry<Integer, DeviceRoute> entry :
        routes.entrySet().stream().limit(MAX_ROUTES).toList()) {
      DeviceRoute route = entry.getValue();
      Address address = Objects.requireNonNullElse(route.address(), Address.EVERYONE);
      out.unsigned(0, entry.getKey()).unsigned(1, route.instance()).word(route.maxApdu());
      out.word(address.network()).octet(address.mac().length()).octets(address.mac());
    }
    return out.done().toArray();
  }
}
