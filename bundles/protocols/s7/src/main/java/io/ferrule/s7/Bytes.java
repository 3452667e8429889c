package io.ferrule.s7;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Bytes that cannot change and compare by content, so that records can hold them. */
public final class Bytes {
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final byte[] content;

  private Bytes(byte[] content) {
    this.content = content;
  }

  public static Bytes of(byte... content) {
    return new Bytes(content.clone());
  }

  public int length() {
    return content.length;
  }

  /** A byte, 0 to 255. */
  public int at(int index) {
    return content[index] & 0xFF;
  }

  public Bytes slice(int from, int length) {
    return new Bytes(Arrays.copyOfRange(content, from, from + length));
  }

  public byte[] toArray() {
    return content.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes bytes && Arrays.equals(content, bytes.content);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(content);
  }

  /** In hex, separated by spaces. */
  @Override
  public String toString() {
    return HEX.formatHex(content);
  }
}
