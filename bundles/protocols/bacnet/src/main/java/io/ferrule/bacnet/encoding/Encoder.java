package io.ferrule.bacnet.encoding;

import io.ferrule.bacnet.encoding.internal.TagConstants;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Writes plain octets and tagged values, each in its shortest form. */
public final class Encoder {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** These values one after another, as a property's value holds them. */
  public static Octets of(Datum... values) {
    Encoder encoder = new Encoder();
    for (Datum value : values) {
      encoder.datum(value);
    }
    return encoder.done();
  }

  public Encoder octet(int value) {
    out.write(value);
    return this;
  }

  /** Two octets, the high one first. */
  public Encoder word(int value) {
    return number(value, 2);
  }

  public Encoder octets(Octets octets) {
    out.writeBytes(octets.toArray());
    return this;
  }

  /** An unsigned or enumerated value under a context tag. */
  public Encoder unsigned(int tag, long value) {
    return unsignedAs(tag, TagConstants.CONTEXT, value);
  }

  /** An object identifier under a context tag. */
  public Encoder objectId(int tag, ObjectId id) {
    return sized(tag, TagConstants.CONTEXT, 4).number(id.pack(), 4);
  }

  /** A REAL under a context tag. */
  public Encoder real(int tag, float value) {
    return sized(tag, TagConstants.CONTEXT, 4).number(Float.floatToRawIntBits(value), 4);
  }

  public Encoder open(int tag) {
    return head(tag, TagConstants.CONTEXT | TagConstants.OPENING);
  }

  public Encoder close(int tag) {
    return head(tag, TagConstants.CONTEXT | TagConstants.CLOSING);
  }

  /** A value under its application tag. */
  public Encoder datum(Datum datum) {
    if (datum instanceof Datum.Bool bool) {
      return head(TagConstants.BOOLEAN, bool.value() ? 1 : 0);
    } else if (datum instanceof Datum.Unsigned unsigned) {
      return unsignedAs(TagConstants.UNSIGNED, 0, unsigned.value());
    } else if (datum instanceof Datum.Enumerated enumerated) {
      return unsignedAs(TagConstants.ENUMERATED, 0, enumerated.value());
    } else if (datum instanceof Datum.Signed signed) {
      long value = signed.value();
      int length = (Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value)) / 8 + 1;
      return sized(TagConstants.SIGNED, 0, length).number(value, length);
    } else if (datum instanceof Datum.Real real) {
      return sized(TagConstants.REAL, 0, 4).number(Float.floatToRawIntBits(real.value()), 4);
    } else if (datum instanceof Datum.Real64 real) {
      return sized(TagConstants.DOUBLE, 0, 8).number(Double.doubleToRawLongBits(real.value()), 8);
    } else if (datum instanceof Datum.Text text) {
      Octets utf8 = Octets.of(text.value().getBytes(StandardCharsets.UTF_8));
      return sized(TagConstants.TEXT, 0, utf8.length() + 1).octet(0).octets(utf8);
    } else if (datum instanceof Datum.Bits bits) {
      return bits(bits);
    } else if (datum instanceof Datum.Id id) {
      return sized(TagConstants.OBJECT_ID, 0, 4).number(id.value().pack(), 4);
    } else if (datum instanceof Datum.Other other) {
      return sized(other.tag(), 0, other.content().length()).octets(other.content());
    }
    return head(TagConstants.NULL, 0);
  }

  public Octets done() {
    return Octets.of(out.toByteArray());
  }

  private Encoder bits(Datum.Bits bits) {
    int length = (bits.bits().size() + 7) / 8;
    sized(TagConstants.BITS, 0, length + 1).octet(length * 8 - bits.bits().size());
    for (int at = 0; at < length; at++) {
      int packed = 0;
      for (int bit = 0; bit < 8; bit++) {
        packed = (packed << 1) | (bits.isSet(at * 8 + bit) ? 1 : 0);
      }
      octet(packed);
    }
    return this;
  }

  private Encoder unsignedAs(int tag, int tagClass, long value) {
    int length = Math.max(1, (Long.SIZE - Long.numberOfLeadingZeros(value) + 7) / 8);
    return sized(tag, tagClass, length).number(value, length);
  }

  private Encoder sized(int tag, int tagClass, int length) {
    head(tag, tagClass | Math.min(length, TagConstants.LENGTH_FOLLOWS));
    if (length < TagConstants.LENGTH_FOLLOWS) {
      return this;
    } else if (length < TagConstants.TWO_OCTET_LENGTH) {
      return octet(length);
    }
    return length <= 0xFFFF
        ? octet(TagConstants.TWO_OCTET_LENGTH).word(length)
        : octet(TagConstants.FOUR_OCTET_LENGTH).number(length, 4);
  }

  private Encoder head(int tag, int lowBits) {
    octet((Math.min(tag, TagConstants.NUMBER_FOLLOWS) << 4) | lowBits);
    return tag < TagConstants.NUMBER_FOLLOWS ? this : octet(tag);
  }

  private Encoder number(long value, int length) {
    for (int shift = (length - 1) * 8; shift >= 0; shift -= 8) {
      out.write((int) (value >>> shift));
    }
    return this;
  }
}
