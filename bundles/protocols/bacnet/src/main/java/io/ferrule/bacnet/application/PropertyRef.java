package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;

/**
 * One property of one object.
 *
 * @param index an element of an array, 0 for its size, or {@link #WHOLE}
 */
public record PropertyRef(ObjectId object, int property, long index) {
  public static final long WHOLE = -1;

  public PropertyRef(ObjectId object, int property) {
    this(object, property, WHOLE);
  }

  /** In every service, the array index has the context tag that follows the property's. */
  static PropertyRef decode(ObjectId object, Decoder in, int tag) throws Malformed {
    long property = in.unsigned(tag);
    if (property > Integer.MAX_VALUE) {
      throw new Malformed(Malformed.Fault.OUT_OF_RANGE, "there is no property " + property);
    }
    return new PropertyRef(object, (int) property, in.has(tag + 1) ? in.unsigned(tag + 1) : WHOLE);
  }

  Encoder encode(Encoder out, int tag) {
    out.unsigned(tag, property);
    return index == WHOLE ? out : out.unsigned(tag + 1, index);
  }

  @Override
  public String toString() {
    String name =
        switch (property) {
          case PropertyId.PRESENT_VALUE -> "present-value";
          case PropertyId.STATUS_FLAGS -> "status-flags";
          default -> "property " + property;
        };
    return object + " " + name + (index == WHOLE ? "" : "[" + index + "]");
  }
}
