package io.ferrule.bacnet.link.ptp;

/** Monotonic times may wrap, so only their differences can be compared. */
public final class MonotonicTime {
  private MonotonicTime() {}

  public static long earlier(long one, long other) {
    return one - other < 0 ? one : other;
  }
}
