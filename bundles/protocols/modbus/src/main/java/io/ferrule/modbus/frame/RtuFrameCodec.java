package io.ferrule.modbus.frame;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.util.Arrays;

/** Unit, PDU, and a CRC-16 with its low byte first. */
public final class RtuFrameCodec {
  private static final int OVERHEAD = 3;
  private static final int POLYNOMIAL = 0xA001;
  private static final char[] CRC_TABLE = crcTable();

  private RtuFrameCodec() {}

  public static byte[] encode(Frame frame) {
    byte[] pdu = frame.pdu();
    byte[] bytes = new byte[pdu.length + OVERHEAD];
    bytes[0] = (byte) frame.unit();
    System.arraycopy(pdu, 0, bytes, 1, pdu.length);
    int crc = 0xFFFF;
    for (int i = 0; i <= pdu.length; i++) {
      crc = step(crc, bytes[i]);
    }
    bytes[bytes.length - 2] = (byte) crc;
    bytes[bytes.length - 1] = (byte) (crc >> 8);
    return bytes;
  }

  public static int measure(Octets in, int from, Direction direction) {
    int pdu = direction.pduLength(in, from + 1);
    if (pdu <= 0) {
      return pdu;
    }
    int length = pdu + OVERHEAD;
    if (in.size() < from + length) {
      return Framing.INCOMPLETE;
    }
    return intact(in, from, length) ? length : Framing.INVALID;
  }

  /** The CRC of a frame together with its own CRC is 0. */
  public static boolean intact(Octets in, int from, int length) {
    if (length <= OVERHEAD || length > Frame.LONGEST_PDU + OVERHEAD) {
      return false;
    }
    int crc = 0xFFFF;
    for (int i = from; i < from + length; i++) {
      crc = step(crc, in.at(i));
    }
    return crc == 0;
  }

  public static Frame decode(byte[] whole) {
    return new Frame(
        0, Byte.toUnsignedInt(whole[0]), Arrays.copyOfRange(whole, 1, whole.length - 2));
  }

  private static int step(int crc, int next) {
    return (crc >> 8) ^ CRC_TABLE[(crc ^ next) & 0xFF];
  }

  private static char[] crcTable() {
    char[] table = new char[256];
    for (int i = 0; i < table.length; i++) {
      int crc = i;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ POLYNOMIAL;
      }
      table[i] = (char) crc;
    }
    return table;
  }
}
