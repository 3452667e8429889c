package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;

/**
 * The parameters of the WriteProperty service.
 *
 * @param priority 1 (highest) to 16, or {@link #NO_PRIORITY}, which a device takes as 16
 */
public record WriteProperty(PropertyRef property, Octets value, int priority) {
  public static final int SERVICE = 15;
  public static final int NO_PRIORITY = 0;
  public static final int LOWEST_PRIORITY = 16;

  public static WriteProperty decode(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    PropertyRef property = PropertyRef.decode(in.objectId(0), in, 1);
    Octets value = in.enclosed(3);
    long priority = NO_PRIORITY;
    if (in.has(4)) {
      priority = in.unsigned(4);
      if (priority < 1 || priority > LOWEST_PRIORITY) {
        throw new Malformed(Malformed.Fault.OUT_OF_RANGE, "there is no priority " + priority);
      }
    }
    in.end();
    return new WriteProperty(property, value, (int) priority);
  }

  public Octets encode() {
    Encoder out = property.encode(new Encoder().objectId(0, property.object()), 1);
    out.open(3).octets(value).close(3);
    return (priority == NO_PRIORITY ? out : out.unsigned(4, priority)).done();
  }
}
