package io.ferrule.polling;

/** What is done when a point is read, and differs from its last confirmed write. */
public enum Verify {
  /** Nothing: the device's value is simply the point's. */
  NO,
  /** The point is at fault, and is written again, at once and then ever more rarely. */
  YES,
  /** The point stays good, and is written again once in each offline interval. */
  TOLERATE
}
