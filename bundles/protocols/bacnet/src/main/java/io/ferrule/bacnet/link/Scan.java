package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;

/** What lies at the front of the bytes that have arrived. */
sealed interface Scan {
  /** How many of the bytes it takes up. */
  int length();

  /**
   * Too little to tell yet.
   *
   * @param missing the fewest bytes that can make it whole
   * @param npdu what has come of a Data frame's content, unchecked; otherwise empty
   */
  record Incomplete(int missing, Octets npdu) implements Scan {
    @Override
    public int length() {
      return 0;
    }
  }

  /** The calling side's text. */
  record Trigger(int length) implements Scan {}

  /** A frame whose checksums are right. */
  record Good(int length, Frame frame) implements Scan {}

  /** A good header with bad data. */
  record Damaged(int length, int type) implements Scan {}

  /** Bytes that are no use. */
  record Noise(int length, String why) implements Scan {}
}
