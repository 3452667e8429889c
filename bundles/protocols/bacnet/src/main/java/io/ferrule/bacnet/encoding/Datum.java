package io.ferrule.bacnet.encoding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A value with an application tag. */
public sealed interface Datum {
  Datum NULL = new Null();

  /** No value: an empty priority slot, or a release. */
  record Null() implements Datum {}

  /** BOOLEAN. A binary object's value is not this but {@link Enumerated}. */
  record Bool(boolean value) implements Datum {}

  /** Unsigned, with all 64 bits. */
  record Unsigned(long value) implements Datum {}

  /** INTEGER. */
  record Signed(long value) implements Datum {}

  /** REAL. */
  record Real(float value) implements Datum {}

  /** Double. */
  record Real64(double value) implements Datum {}

  /** CharacterString; sent as UTF-8. */
  record Text(String value) implements Datum {}

  /** BIT STRING, from bit 0. */
  record Bits(List<Boolean> bits) implements Datum {
    public Bits {
      bits = List.copyOf(bits);
    }

    /** A string of {@code length} bits, of which those named are set. */
    public static Bits of(int length, int... set) {
      List<Boolean> bits = new ArrayList<>(Collections.nCopies(length, false));
      for (int bit : set) {
        bits.set(bit, true);
      }
      return new Bits(bits);
    }

    /** False for a bit beyond the end. */
    public boolean isSet(int bit) {
      return bit < bits.size() && bits.get(bit);
    }
  }

  /** ENUMERATED. */
  record Enumerated(long value) implements Datum {}

  /** BACnetObjectIdentifier. */
  record Id(ObjectId value) implements Datum {}

  /** An octet string, date, time, or text in a rare character set: its tag and its octets. */
  record Other(int tag, Octets content) implements Datum {}
}
