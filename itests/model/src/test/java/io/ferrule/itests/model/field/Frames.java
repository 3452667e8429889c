package io.ferrule.itests.model.field;

import io.ferrule.itests.model.check.Request;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checksums and envelopes that devices and clients share. */
public final class Frames {
  private Frames() {}

  public static byte[] hex(String format, Object... arguments) {
    return HexFormat.of()
        .parseHex((arguments.length == 0 ? format : format.formatted(arguments)).replace(" ", ""));
  }

  public static int word(byte[] bytes, int at) {
    return Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort(at));
  }

  public static String words(List<Integer> values) {
    return values.stream()
        .map(value -> HexFormat.of().toHexDigits(value.shortValue()))
        .collect(Collectors.joining());
  }

  public static List<Integer> words(byte[] bytes, int at, int count) {
    return IntStream.range(0, count).mapToObj(i -> word(bytes, at + 2 * i)).toList();
  }

  public static byte[] rtu(String pdu) {
    int crc = crc(hex("01" + pdu), 0xA001, 0xFFFF);
    return hex("01 %s %02X %02X", pdu, crc & 0xFF, crc >> 8);
  }

  public static byte[] mbap(int transaction, String pdu) {
    return hex("%04X 0000 %04X 01 %s", transaction, hex(pdu).length + 1, pdu);
  }

  /** A PPI frame with data (SD2). The body starts with the addresses. */
  public static byte[] ppiData(String body) {
    int length = hex(body).length;
    return hex("68 %02X %02X 68 %s %02X 16", length, length, body, sum(body));
  }

  /** A PPI frame without data (SD1). */
  public static byte[] ppiShort(String body) {
    return hex("10 %s %02X 16", body, sum(body));
  }

  /** A BACnet REAL with its tag, or NULL. */
  public static String real(int value) {
    return value == Request.NULL ? "00" : "44 %08X".formatted(Float.floatToIntBits(value));
  }

  /** Reads what {@link #real(int)} writes. */
  public static int real(ByteBuffer in) {
    return in.get() == 0 ? Request.NULL : Math.round(in.getFloat());
  }

  static int crc(byte[] bytes, int polynomial, int start) {
    int crc = start;
    for (byte each : bytes) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) == 0 ? 0 : polynomial);
      }
    }
    return crc;
  }

  private static int sum(String body) {
    byte[] bytes = hex(body);
    return IntStream.range(0, bytes.length).map(i -> bytes[i]).sum() & 0xFF;
  }
}
