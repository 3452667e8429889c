package io.ferrule.console.points;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

/**
 * Decodes two or four registers in each byte order, so that the user can pick the plausible value.
 */
final class ByteOrderPreview {
  private ByteOrderPreview() {}

  /** The bytes in one order, unscaled. */
  record DecodedValue(String order, String real, String signed, String unsigned) {}

  /** Empty unless the hex is of 4 or 8 bytes. */
  static List<DecodedValue> of(String raw) {
    String hex = raw.replace(" ", "");
    if (!hex.matches("(\\p{XDigit}{8}){1,2}")) {
      return List.of();
    }
    byte[] bytes = HexFormat.of().parseHex(hex);
    int last = bytes.length - 1;
    return List.of(
        read("ABCD", bytes, 0),
        read("CDAB", bytes, last - 1),
        read("BADC", bytes, 1),
        read("DCBA", bytes, last));
  }

  /** Bit 0 of {@code flip} swaps the bytes of each word, and its other bits reverse the words. */
  private static DecodedValue read(String order, byte[] bytes, int flip) {
    ByteBuffer data = ByteBuffer.allocate(bytes.length);
    for (int i = 0; i < bytes.length; i++) {
      data.put(i, bytes[i ^ flip]);
    }
    return bytes.length == Float.BYTES
        ? new DecodedValue(
            order,
            Float.toString(data.getFloat(0)),
            Integer.toString(data.getInt(0)),
            Integer.toUnsignedString(data.getInt(0)))
        : new DecodedValue(
            order,
            Double.toString(data.getDouble(0)),
            Long.toString(data.getLong(0)),
            Long.toUnsignedString(data.getLong(0)));
  }
}
