package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;

/** The parameters of the ReadProperty service. */
public final class ReadProperty {
  public static final int SERVICE = 12;

  private ReadProperty() {}

  public static Octets encodeRequest(PropertyRef property) {
    return property.encode(new Encoder().objectId(0, property.object()), 1).done();
  }

  public static PropertyRef decodeRequest(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    PropertyRef property = PropertyRef.decode(in.objectId(0), in, 1);
    in.end();
    return property;
  }

  public static Octets encodeAck(PropertyRef property, Octets value) {
    return new Encoder().octets(encodeRequest(property)).open(3).octets(value).close(3).done();
  }

  public static PropertyResult decodeAck(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    PropertyRef property = PropertyRef.decode(in.objectId(0), in, 1);
    Octets value = in.enclosed(3);
    in.end();
    return new PropertyResult(property, new Outcome.Found(value));
  }
}
