package io.ferrule.modbus.pdu;

import java.nio.ByteBuffer;

/** Reads and writes the fields that PDUs are made of. A word is 16 bits, high byte first. */
public final class PduFields {
  private PduFields() {}

  /** The word at this index, 0 to 65535. */
  public static int word(byte[] pdu, int at) {
    return Byte.toUnsignedInt(pdu[at]) << 8 | Byte.toUnsignedInt(pdu[at + 1]);
  }

  /** A read-only view of the bytes from this index to the end. */
  public static ByteBuffer tail(byte[] pdu, int from) {
    return ByteBuffer.wrap(pdu).slice(from, pdu.length - from).asReadOnlyBuffer();
  }

  /** Encodes a function code and words. */
  public static byte[] encode(FunctionCode function, int... words) {
    return start(function, words, 0);
  }

  /** Encodes a function code, words, a byte count, and the data from index 0 to its limit. */
  public static byte[] encodeCounted(FunctionCode function, int[] words, ByteBuffer data) {
    int count = data.limit();
    byte[] pdu = start(function, words, 1 + count);
    pdu[pdu.length - count - 1] = (byte) count;
    data.get(0, pdu, pdu.length - count, count);
    return pdu;
  }

  /** Encodes function 8, whose request and response have the same layout. */
  public static byte[] encodeDiagnostics(int subFunction, ByteBuffer data) {
    byte[] pdu = start(FunctionCode.DIAGNOSTICS, new int[] {subFunction}, data.limit());
    data.get(0, pdu, 3, data.limit());
    return pdu;
  }

  private static byte[] start(FunctionCode function, int[] words, int moreBytes) {
    byte[] pdu = new byte[1 + 2 * words.length + moreBytes];
    pdu[0] = (byte) function.code();
    for (int i = 0; i < words.length; i++) {
      pdu[1 + 2 * i] = (byte) (words[i] >> 8);
      pdu[2 + 2 * i] = (byte) words[i];
    }
    return pdu;
  }
}
