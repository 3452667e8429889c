package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;
import java.util.Arrays;

/**
 * Finds frames by length and checksum. It keeps nothing between calls, so half a frame can wait in
 * the port for the next version of the bundle.
 */
final class FrameScanner {
  /** Twice the longest stuffed frame, to leave room for a modem's XON and XOFF. */
  static final int MOST_BYTES = 2032;

  private static final int END = -1;
  private static final int HEADER = 4;
  private static final Octets PREAMBLE =
      Octets.of((byte) Frame.PREAMBLE_1, (byte) Frame.PREAMBLE_2);

  private final byte[] bytes;
  private int at;

  private FrameScanner(byte[] bytes) {
    this.bytes = bytes;
  }

  static Scan scan(byte[] bytes) {
    Scan scan = new FrameScanner(bytes).hunt();
    return scan instanceof Scan.Incomplete && bytes.length >= MOST_BYTES
        ? new Scan.Noise(bytes.length, "a frame that never ends")
        : scan;
  }

  private Scan hunt() {
    int start = 0;
    while (start < bytes.length
        && match(start, PREAMBLE) == Match.NO
        && match(start, Frame.TRIGGER) == Match.NO) {
      start++;
    }
    if (start > 0) {
      return new Scan.Noise(start, "not part of a frame");
    } else if (match(0, Frame.TRIGGER) == Match.YES) {
      return new Scan.Trigger(at);
    }
    return match(0, PREAMBLE) == Match.YES
        ? frame()
        : new Scan.Incomplete(Math.max(1, PREAMBLE.length() + HEADER - bytes.length), Octets.EMPTY);
  }

  private Match match(int start, Octets pattern) {
    at = start;
    if (start < bytes.length && Byte.toUnsignedInt(bytes[start]) != pattern.at(0)) {
      return Match.NO;
    }
    for (int i = 0; i < pattern.length(); i++) {
      int next = next();
      if (next != pattern.at(i)) {
        return next == END ? Match.SO_FAR : Match.NO;
      }
    }
    return Match.YES;
  }

  private Scan frame() {
    int afterPreamble = at;
    Octets header = unstuff(HEADER);
    if (header.length() < HEADER) {
      return new Scan.Incomplete(HEADER - header.length(), Octets.EMPTY);
    }
    // The next frame may begin inside a bad header, so only the preamble is given up.
    if (Crc.header(header.slice(0, 3)) != header.at(3)) {
      return new Scan.Noise(afterPreamble, "bad header checksum");
    }
    int type = header.at(0);
    int length = (header.at(1) << 8) | header.at(2);
    if (length > Frame.MOST_DATA) {
      return new Scan.Noise(at, "a frame of " + length + " octets; the most is " + Frame.MOST_DATA);
    } else if (length == 0) {
      return new Scan.Good(at, Frame.of(type));
    }
    Octets rest = unstuff(length + 2);
    if (rest.length() < length + 2) {
      Octets soFar = rest.slice(0, Math.min(length, rest.length()));
      return new Scan.Incomplete(
          length + 2 - rest.length(), Frame.of(type).isData() ? soFar : Octets.EMPTY);
    }
    Octets data = rest.slice(0, length);
    return Crc.data(data) == (rest.at(length) | (rest.at(length + 1) << 8))
        ? new Scan.Good(at, new Frame(type, data))
        : new Scan.Damaged(at, type);
  }

  /** Gives fewer octets if the bytes run out. */
  private Octets unstuff(int count) {
    byte[] plain = new byte[count];
    for (int i = 0; i < count; i++) {
      int octet = next();
      boolean escaped = octet == Frame.ESCAPE;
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

  /** Bare XON and XOFF belong to modems, wherever they turn up. */
  private int next() {
    while (at < bytes.length) {
      int octet = Byte.toUnsignedInt(bytes[at++]);
      if (octet != Frame.XON && octet != Frame.XOFF) {
        return octet;
      }
    }
    return END;
  }

  private enum Match {
    YES,
    NO,
    SO_FAR
  }
}
