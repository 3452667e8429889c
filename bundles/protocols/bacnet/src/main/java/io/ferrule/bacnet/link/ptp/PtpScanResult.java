package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;

/** What lies at the front of the bytes that have arrived. */
public sealed interface PtpScanResult {
  /** How many of the bytes it takes up. */
  int length();

  /**
   * Too little to tell yet.
   *
   * @param missing the fewest bytes that can make it whole
   * @param npdu what has come of a Data frame's content, unchecked; otherwise empty
   */
  record Incomplete(int missing, Octets npdu) implements PtpScanResult {
    @Override
    public int length() {
      return 0;
    }
  }

  /** The calling side's text. */
  record Trigger(int length) implements PtpScanResult {}

  /** A frame whose checksums are right. */
  record ValidFrame(int length, PtpFrame frame) implements PtpScanResult {}

  /** A good header with bad data. */
  record BadDataCrc(int length, int type) implements PtpScanResult {}

  /** Bytes that are no use. */
  record Noise(int length, String why) implements PtpScanResult {}
}
