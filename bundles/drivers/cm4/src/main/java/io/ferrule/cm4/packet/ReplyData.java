package io.ferrule.cm4.packet;

import java.util.Arrays;
import java.util.HexFormat;

/** The data bytes of a reply, or a field of them. Numbers come most significant byte first. */
public final class ReplyData {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final byte[] bytes;

  public ReplyData(byte[] source, int from, int to) {
    this.bytes = Arrays.copyOfRange(source, from, to);
  }

  public int size() {
    return bytes.length;
  }

  /** One field. Bytes beyond the end, such as those of an unused fault slot, read as zeros. */
  public ReplyData field(int offset, int size) {
    return new ReplyData(Arrays.copyOf(bytes, offset + size), offset, offset + size);
  }

  public int u8(int offset) {
    return Byte.toUnsignedInt(bytes[offset]);
  }

  public int u16(int offset) {
    return u8(offset) << 8 | u8(offset + 1);
  }

  /** All the bytes as one unsigned number. */
  public long number() {
    long number = 0;
    for (int i = 0; i < bytes.length; i++) {
      number = number << 8 | u8(i);
    }
    return number;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ReplyData data && Arrays.equals(bytes, data.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return HEX.formatHex(bytes);
  }
}
