package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;

/** What was found at the start of the received bytes. Frames are found by length and checksum. */
sealed interface MstpScanResult {
  /** The length of the longest extended frame, with its checksum. */
  int MAX_BYTES = MstpFrame.HEADER + 2045;

  /** How many of the bytes it takes up; 0 while there are too few to tell. */
  int length();

  /** More bytes are needed. */
  record Incomplete() implements MstpScanResult {
    @Override
    public int length() {
      return 0;
    }
  }

  /** A frame. One that is extended, or too long for us, comes without its data. */
  record ValidFrame(int length, MstpFrame frame) implements MstpScanResult {}

  /** The octet that a sender may add while its transmitter switches off. */
  record PadOctet(int length) implements MstpScanResult {}

  /** Bytes that are not a valid frame. */
  record InvalidBytes(int length, String why) implements MstpScanResult {}

  static MstpScanResult of(Octets bytes) {
    int start = 0;
    while (start < bytes.length() && !mayBeginFrame(bytes, start)) {
      start++;
    }
    if (start > 0) {
      return start == 1 && bytes.at(0) == MstpFrame.PREAMBLE_2
          ? new PadOctet(1)
          : new InvalidBytes(start, "not part of a frame");
    } else if (bytes.length() < MstpFrame.HEADER) {
      return new Incomplete();
    } else if (Crc.header(bytes.slice(2, 7)) != bytes.at(7)) {
      // The next frame may begin inside a bad header, so only the preamble is given up.
      return new InvalidBytes(2, "bad header checksum");
    }
    return afterHeader(bytes);
  }

  /** A frame's header, which is all that the trace keeps of one with a password. */
  static MstpFrame header(Octets bytes) {
    return new MstpFrame(bytes.at(2), bytes.at(3), bytes.at(4));
  }

  private static MstpScanResult afterHeader(Octets bytes) {
    MstpFrame header = header(bytes);
    int size = (bytes.at(5) << 8) | bytes.at(6);
    int end = MstpFrame.HEADER + (size == 0 ? 0 : size + 2);
    boolean extended = header.type() >= 32 && header.type() < 128;
    if (end > MAX_BYTES) {
      return new InvalidBytes(MstpFrame.HEADER, "no frame has " + size + " octets");
    } else if (bytes.length() < end) {
      return new Incomplete();
    } else if (size == 0 || size > MstpFrame.MAX_DATA || extended) {
      return new ValidFrame(end, header);
    }
    Octets data = bytes.slice(MstpFrame.HEADER, end - 2);
    return Crc.data(data) == (bytes.at(end - 2) | (bytes.at(end - 1) << 8))
        ? new ValidFrame(
            end, new MstpFrame(header.type(), header.destination(), header.source(), data))
        : new InvalidBytes(end, "bad data checksum");
  }

  private static boolean mayBeginFrame(Octets bytes, int at) {
    return bytes.at(at) == MstpFrame.PREAMBLE_1
        && (at + 1 == bytes.length() || bytes.at(at + 1) == MstpFrame.PREAMBLE_2);
  }
}
