package io.ferrule.polling;

/** What is done when a point is read, and differs from its last confirmed write. */
public enum Verify {
  /** Nothing: the device's value is simply the point's. */
  NO,
  /** The point is marked as faulty and is written again: at once, then at growing intervals. */
  YES,
  /** The point stays good, and is written again once in each offline interval. */
  TOLERATE
}
