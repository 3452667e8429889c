package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;

/**
 * The parameters of the I-Am service, with which a device announces itself.
 *
 * @param maxApdu the longest APDU that it takes
 */
public record IAm(int instance, int maxApdu, int segmentation, int vendor) {
  public static final int SERVICE = 0;
  public static final int NO_SEGMENTATION = 3;

  public static IAm decode(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    ObjectId device = in.datum(Datum.Id.class).value();
    if (device.type() != ObjectId.DEVICE) {
      throw new Malformed("an I-Am from " + device + ", which is no device");
    }
    return new IAm(
        device.instance(),
        sixteenBits(in.datum(Datum.Unsigned.class).value()),
        sixteenBits(in.datum(Datum.Enumerated.class).value()),
        sixteenBits(in.datum(Datum.Unsigned.class).value()));
  }

  public Apdu toApdu() {
    return new Apdu.Unconfirmed(
        SERVICE,
        Encoder.of(
            new Datum.Id(new ObjectId(ObjectId.DEVICE, instance)),
            new Datum.Unsigned(maxApdu),
            new Datum.Enumerated(segmentation),
            new Datum.Unsigned(vendor)));
  }

  private static int sixteenBits(long value) throws Malformed {
    if (value >>> Short.SIZE != 0) {
      throw new Malformed("an I-Am with a number above 65535");
    }
    return (int) value;
  }
}
