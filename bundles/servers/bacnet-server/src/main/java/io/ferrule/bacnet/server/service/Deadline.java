package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.server.store.Fields;

/** When something that a client asked for ends, on the monotonic clock; perhaps never. */
record Deadline(boolean never, long at) {
  private static final long SECOND = 1_000_000_000L;

  /** BACnet says "never" with 0. */
  static Deadline after(long seconds, long now) {
    return new Deadline(seconds == 0, now + seconds * SECOND);
  }

  static Deadline read(Fields row) {
    return new Deadline(row.flag(), row.number());
  }

  boolean passed(long now) {
    return !never && now - at >= 0;
  }

  /** Rounded up, since 0 would mean never. */
  long secondsLeft(long now) {
    return never ? 0 : Math.max(1, (at - now + SECOND - 1) / SECOND);
  }
}
