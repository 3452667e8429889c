package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;

/**
 * The parameters of the Who-Is service, which asks the devices in a range of instances for an I-Am.
 */
public record WhoIs(long low, long high) {
  public static final int SERVICE = 8;
  public static final WhoIs ANYONE = new WhoIs(0, ObjectId.WILDCARD);

  public static WhoIs decode(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    WhoIs whoIs = in.hasMore() ? new WhoIs(in.unsigned(0), in.unsigned(1)) : ANYONE;
    in.end();
    return whoIs;
  }

  public boolean covers(int instance) {
    return low <= instance && instance <= high;
  }

  public Apdu toApdu() {
    return new Apdu.Unconfirmed(
        SERVICE,
        equals(ANYONE) ? Octets.EMPTY : new Encoder().unsigned(0, low).unsigned(1, high).done());
  }
}
