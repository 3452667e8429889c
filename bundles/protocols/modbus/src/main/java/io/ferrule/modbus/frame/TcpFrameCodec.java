package io.ferrule.modbus.frame;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.util.Arrays;

/** The MBAP header (transaction, protocol 0, the count of bytes to follow, unit), then the PDU. */
public final class TcpFrameCodec {
  private static final int PROTOCOL_AT = 2;
  private static final int COUNT_AT = 4;
  private static final int UNIT_AT = 6;
  private static final int HEADER = 7;

  private TcpFrameCodec() {}

  public static byte[] encode(Frame frame) {
    byte[] pdu = frame.pdu();
    byte[] bytes = new byte[HEADER + pdu.length];
    bytes[0] = (byte) (frame.transaction() >> 8);
    bytes[1] = (byte) frame.transaction();
    bytes[COUNT_AT + 1] = (byte) (pdu.length + 1);
    bytes[UNIT_AT] = (byte) frame.unit();
    System.arraycopy(pdu, 0, bytes, HEADER, pdu.length);
    return bytes;
  }

  /** Another protocol's frame is measured too, so that it can be skipped; it is not intact. */
  public static int measure(Octets in, int from) {
    if (in.size() < from + UNIT_AT) {
      return Framing.INCOMPLETE;
    }
    int pdu = in.word(from + COUNT_AT) - 1;
    if (pdu < 1 || pdu > Frame.LONGEST_PDU) {
      return Framing.INVALID;
    }
    return in.size() < from + HEADER + pdu ? Framing.INCOMPLETE : HEADER + pdu;
  }

  public static boolean intact(Octets in, int from, int length) {
    return length > 0 && measure(in, from) == length && in.word(from + PROTOCOL_AT) == 0;
  }

  public static Frame decode(byte[] whole) {
    Octets in = Octets.of(whole);
    return new Frame(in.word(0), in.at(UNIT_AT), Arrays.copyOfRange(whole, HEADER, whole.length));
  }
}
