package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;

/**
 * What lies at the front of the bytes that have arrived. Frames are found by length and checksum.
 */
sealed interface Scan {
  /** An extended frame, the longest sort, with its checksum. */
  int MOST_BYTES = Frame.HEADER + 2045;

  /** How many of the bytes it takes up; 0 while there are too few to tell. */
  int length();

  /** Too little to tell yet. */
  record Incomplete() implements Scan {
    @Override
    public int length() {
      return 0;
    }
  }

  /** A frame. One that is extended, or too long for us, comes without its data. */
  record Good(int length, Frame frame) implements Scan {}

  /** The octet that a sender may add while its transmitter switches off. */
  record Pad(int length) implements Scan {}

  /** Bytes that are no use. */
  record Bad(int length, String why) implements Scan {}

  static Scan of(Octets bytes) {
    int start = 0;
    while (start < bytes.length() && !mayBeginFrame(bytes, start)) {
      start++;
    }
    if (start > 0) {
      return start == 1 && bytes.at(0) == Frame.PREAMBLE_2
          ? new Pad(1)
          : new Bad(start, "not part of a frame");
    } else if (bytes.length() < Frame.HEADER) {
      return new Incomplete();
    } else if (Crc.header(bytes.slice(2, 7)) != bytes.at(7)) {
      // The next frame may begin inside a bad header, so only the preamble is given up.
      return new Bad(2, "bad header checksum");
    }
    return afterHeader(bytes);
  }

  /** A frame's header, which is all that the trace keeps of one with a password. */
  static Frame header(Octets bytes) {
    return new Frame(bytes.at(2), bytes.at(3), bytes.at(4));
  }

  private static Scan afterHeader(Octets bytes) {
    Frame header = header(bytes);
    int size = (bytes.at(5) << 8) | bytes.at(6);
    int end = Frame.HEADER + (size == 0 ? 0 : size + 2);
    boolean extended = header.type() >= 32 && header.type() < 128;
    if (end > MOST_BYTES) {
      return new Bad(Frame.HEADER, "no frame has " + size + " octets");
    } else if (bytes.length() < end) {
      return new Incomplete();
    } else if (size == 0 || size > Frame.MOST_DATA || extended) {
      return new Good(end, header);
    }
    Octets data = bytes.slice(Frame.HEADER, end - 2);
    return Crc.data(data) == (bytes.at(end - 2) | (bytes.at(end - 1) << 8))
        ? new Good(end, new Frame(header.type(), header.destination(), header.source(), data))
        : new Bad(end, "bad data checksum");
  }

  private static boolean mayBeginFrame(Octets bytes, int at) {
    return bytes.at(at) == Frame.PREAMBLE_1
        && (at + 1 == bytes.length() || bytes.at(at + 1) == Frame.PREAMBLE_2);
  }
}
