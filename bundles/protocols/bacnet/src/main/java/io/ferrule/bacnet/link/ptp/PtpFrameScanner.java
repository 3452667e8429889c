package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;
import java.util.Arrays;

/**
 * Finds frames by length and checksum. It keeps nothing between calls, so half a frame can wait in
 * the port for the next version of the bundle.
 */
public final class PtpFrameScanner {
  /** Twice the longest stuffed frame, to leave room for a modem's XON and XOFF. */
  public static final int MAX_BYTES = 2032;

  private static final int END = -1;
  private static final int HEADER = 4;
  private static final Octets PREAMBLE =
      Octets.of((byte) PtpFrame.PREAMBLE_1, (byte) PtpFrame.PREAMBLE_2);

  private final byte[] bytes;
  private int at;

  private PtpFrameScanner(byte[] bytes) {
    this.bytes = bytes;
  }

  public static PtpScanResult scan(byte[] bytes) {
    PtpScanResult scan = new PtpFrameScanner(bytes).findStart();
    return scan instanceof PtpScanResult.Incomplete && bytes.length >= MAX_BYTES
        ? new PtpScanResult.Noise(bytes.length, "a frame that never ends")
        : scan;
  }

  private PtpScanResult findStart() {
    int start = 0;
    while (start < bytes.length
        && match(start, PREAMBLE) == PatternMatch.NO
        && match(start, PtpFrame.TRIGGER) == PatternMatch.NO) {
      start++;
    }
    if (start > 0) {
      return new PtpScanResult.Noise(start, "not part of a frame");
    } else if (match(0, PtpFrame.TRIGGER) == PatternMatch.YES) {
      return new PtpScanResult.Trigger(at);
    }
    return match(0, PREAMBLE) == PatternMatch.YES
        ? frame()
        : new PtpScanResult.Incomplete(
            Math.max(1, PREAMBLE.length() + HEADER - bytes.length), Octets.EMPTY);
  }

  private PatternMatch match(int start, Octets pattern) {
    at = start;
    if (start < bytes.length && Byte.toUnsignedInt(bytes[start]) != pattern.at(0)) {
      return PatternMatch.NO;
    }
    for (int i = 0; i < pattern.length(); i++) {
      int next = next();
      if (next != pattern.at(i)) {
        return next == END ? PatternMatch.SO_FAR : PatternMatch.NO;
      }
    }
    return PatternMatch.YES;
  }

  private PtpScanResult frame() {
    int afterPreamble = at;
    Octets header = unstuff(HEADER);
    if (header.length() < HEADER) {
      return new PtpScanResult.Incomplete(HEADER - header.length(), Octets.EMPTY);
    }
    // The next frame may begin inside a bad header, so only the preamble is given up.
    if (Crc.header(header.slice(0, 3)) != header.at(3)) {
      return new PtpScanResult.Noise(afterPreamble, "bad header checksum");
    }
    int type = header.at(0);
    int length = (header.at(1) << 8) | header.at(2);
    if (length > PtpFrame.MAX_DATA) {
      return new PtpScanResult.Noise(
          at, "a frame of " + length + " octets; the most is " + PtpFrame.MAX_DATA);
    } else if (length == 0) {
      return new PtpScanResult.ValidFrame(at, PtpFrame.of(type));
    }
    Octets rest = unstuff(length + 2);
    if (rest.length() < length + 2) {
      Octets soFar = rest.slice(0, Math.min(length, rest.length()));
      return new PtpScanResult.Incomplete(
          length + 2 - rest.length(), PtpFrame.of(type).isData() ? soFar : Octets.EMPTY);
    }
    Octets data = rest.slice(0, length);
    return Crc.data(data) == (rest.at(length) | (rest.at(length + 1) << 8))
        ? new PtpScanResult.ValidFrame(at, new PtpFrame(type, data))
        : new PtpScanResult.BadDataCrc(at, type);
  }

  /** Reads so many octets and removes their escapes. Returns fewer if the input runs out. */
  private Octets unstuff(int count) {
    byte[] plain = new byte[count];
    for (int i = 0; i < count; i++) {
      int octet = next();
      boolean escaped = octet == PtpFrame.ESCAPE;
      if (escaped) {
        octet = next();
      }
      if (octet == END) {
        return Octets.of(Arrays.copyOf(plain, i));
      }
      plain[i] = (byte) (escaped ? octet & 0x7F : octet);
    }
    return Octets.of(plain);
  }

  /** Skips unescaped XON and XOFF, which a modem may insert anywhere. */
  private int next() {
    while (at < bytes.length) {
      int octet = Byte.toUnsignedInt(bytes[at++]);
      if (octet != PtpFrame.XON && octet != PtpFrame.XOFF) {
        return octet;
      }
    }
    return END;
  }

  private enum PatternMatch {
    YES,
    NO,
    SO_FAR
  }
}
