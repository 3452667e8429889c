package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;

/** What the scanner found at the start of the received bytes. */
public sealed interface PtpScanResult {
  /** How many of the bytes it takes up. */
  int length();

  /**
   * More bytes are needed.
   *
   * @param missing the least number of bytes that can complete the frame
   * @param npdu the part of a Data frame's content that has arrived, unchecked; otherwise empty
   */
  record Incomplete(int missing, Octets npdu) implements PtpScanResult {
    @Override
    public int length() {
      return 0;
    }
  }

  /** The trigger sequence of the calling end. */
  record Trigger(int length) implements PtpScanResult {}

  /** A frame whose checksums are right. */
  record ValidFrame(int length, PtpFrame frame) implements PtpScanResult {}

  /** A frame with a correct header CRC and a wrong data CRC. */
  record BadDataCrc(int length, int type) implements PtpScanResult {}

  /** Bytes that are not a valid frame. */
  record Noise(int length, String why) implements PtpScanResult {}
}
