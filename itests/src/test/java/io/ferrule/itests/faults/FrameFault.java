package io.ferrule.itests.faults;

import java.util.Locale;

/** A fault that can be injected into one frame. */
enum FrameFault {
  /** Random bytes come first. */
  NOISE,
  /** One byte changes. */
  DAMAGED,
  /** Its end is missing. */
  CUT,
  /** It comes in pieces, 16 to 40 ms apart. */
  SPLIT,
  /** A reply comes after its timeout. */
  LATE,
  /** A request or reply never arrives. */
  LOST,
  /**
   * Two bytes change, and their sum does not. No 8-bit sum can notice, so it is not in the soak.
   */
  FORGED;

  @Override
  public String toString() {
    return "frames: " + name().toLowerCase(Locale.ROOT);
  }
}
