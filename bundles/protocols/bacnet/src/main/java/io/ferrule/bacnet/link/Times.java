package io.ferrule.bacnet.link;

/** Monotonic times may wrap, so only their differences can be compared. */
final class Times {
  private Times() {}

  static long earlier(long one, long other) {
    return one - other < 0 ? one : other;
  }
}
