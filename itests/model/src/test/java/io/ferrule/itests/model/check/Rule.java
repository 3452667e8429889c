package io.ferrule.itests.model.check;

/** The promises that a run can break. */
public enum Rule {
  /** A write that is confirmed has reached the device. Only {@code on-change} may spare one. */
  CONFIRMED_WRITE,
  /**
   * Every write on a field line was asked for, is sent once and in time, and does not contradict
   * its answer or a higher priority.
   */
  REQUESTED_WRITE,
  /** One client's writes to a point reach the device in the order in which it sent them. */
  WRITE_ORDER,
  /** A row with a time in {@code write} is not written sooner than that after it took a value. */
  WRITE_SPACING,
  /** Where the newest value waits for its turn, an undisturbed ramp ends at its last value. */
  LAST_VALUE,
  /** After a command or release succeeds, the device has the winning value. */
  WINNING_VALUE,
  /** The priority array holds the commands that succeeded, and no others. */
  PRIORITY_SLOTS,
  /** A value that is served as good is a recent reading of that point, from that device. */
  GOOD_VALUE,
  /** A value that is served after a write's answer was read after that write. */
  READ_AFTER_WRITE,
  /** The on-demand points that one query has of a device come from one reading. */
  ONE_READING,
  /** Once the faults have ended, every request succeeds again. */
  RECOVERY,
  /** The product throws no exception. */
  NO_EXCEPTION
}
