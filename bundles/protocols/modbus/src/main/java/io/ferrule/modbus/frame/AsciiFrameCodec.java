package io.ferrule.modbus.frame;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.util.Arrays;
import java.util.HexFormat;

/** A colon; unit, PDU and LRC in hex digits; then CR LF. The LRC makes the bytes add up to 0. */
public final class AsciiFrameCodec {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final int FEWEST_DIGITS = 2 * 3;
  private static final int MOST_DIGITS = 2 * (Frame.LONGEST_PDU + 2);

  private AsciiFrameCodec() {}

  public static byte[] encode(Frame frame) {
    int sum = frame.unit();
    for (byte each : frame.pdu()) {
      sum += each;
    }
    String digits =
        HEX.toHexDigits((byte) frame.unit())
            + HEX.formatHex(frame.pdu())
            + HEX.toHexDigits((byte) -sum);
    return (":" + digits + "\r\n").getBytes(US_ASCII);
  }

  public static int measure(Octets in, int from) {
    if (in.size() > from && in.at(from) != ':') {
      return Framing.INVALID;
    }
    int digits = 0;
    int sum = 0;
    int at = from + 1;
    for (; at < in.size() && HexFormat.isHexDigit(in.at(at)); at++) {
      sum += HexFormat.fromHexDigit(in.at(at)) << (digits % 2 == 0 ? 4 : 0);
      if (++digits > MOST_DIGITS) {
        return Framing.INVALID;
      }
    }
    if (at >= in.size()) {
      return Framing.INCOMPLETE;
    }
    if (in.at(at) != '\r' || digits % 2 != 0 || digits < FEWEST_DIGITS || (sum & 0xFF) != 0) {
      return Framing.INVALID;
    }
    if (at + 1 == in.size()) {
      return Framing.INCOMPLETE;
    }
    return in.at(at + 1) == '\n' ? at + 2 - from : Framing.INVALID;
  }

  public static Frame decode(byte[] whole) {
    byte[] bytes = HEX.parseHex(new String(whole, 1, whole.length - 3, US_ASCII));
    return new Frame(
        0, Byte.toUnsignedInt(bytes[0]), Arrays.copyOfRange(bytes, 1, bytes.length - 1));
  }
}
