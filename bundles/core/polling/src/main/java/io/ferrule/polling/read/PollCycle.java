package io.ferrule.polling.read;

import io.ferrule.polling.device.PollStatistics;
import java.time.Duration;

/**
 * Times the scans of the points that share an interval. Missed scans are skipped, so none pile up.
 */
final class PollCycle<A> {
  private final GroupCursor<A> pass;
  private final long period;
  private long due;
  private long scanDue;
  private long scanBegan;
  private boolean scanning;

  PollCycle(GroupCursor<A> pass, Duration period, long now) {
    this.pass = pass;
    this.period = period.toNanos();
    this.due = now;
  }

  GroupCursor<A> pass() {
    return pass;
  }

  /** When its next group should be read. */
  long due() {
    return due;
  }

  /** A group is being read; the next one queues behind whatever else is due by then. */
  void reading(long now) {
    if (!scanning) {
      scanning = true;
      scanDue = due;
      scanBegan = now;
    }
    due = now;
  }

  void scanned(long now, PollStatistics statistics) {
    scanning = false;
    long behind = Math.max(0, now - (scanDue + period));
    due = scanDue + period + behind;
    statistics.scanned(now - scanBegan, period == 0 ? 0 : behind);
  }

  /** Starts a new scan now, since every value has to be read again. */
  void restart(long now) {
    pass.replan();
    scanning = false;
    due = now;
  }
}
