package io.ferrule.bacnet.server.store;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;

/** The fields of a stored row, taken in order. A bad one is an {@link IllegalArgumentException}. */
public final class StoredRow {
  private final Iterator<String> fields;

  StoredRow(List<String> fields) {
    this.fields = fields.iterator();
  }

  public String text() {
    if (!fields.hasNext()) {
      throw new IllegalArgumentException("too few fields");
    }
    return fields.next();
  }

  public int integer() {
    return Integer.parseInt(text());
  }

  public long number() {
    return Long.parseLong(text());
  }

  public float real() {
    return Float.parseFloat(text());
  }

  public boolean flag() {
    return Boolean.parseBoolean(text());
  }

  /** Two fields: type and instance. */
  public ObjectId objectId() {
    return new ObjectId(integer(), integer());
  }

  /** Hex, as {@link Octets} prints it. */
  public Octets octets() {
    return Octets.of(HexFormat.ofDelimiter(" ").parseHex(text()));
  }

  /** A value under its application tag, in hex. */
  public Datum datum() {
    try {
      return Decoder.single(octets());
    } catch (Malformed bad) {
      throw new IllegalArgumentException(bad);
    }
  }
}
