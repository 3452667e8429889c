package io.ferrule.transport;

/**
 * Decides when to look for the next event instead of sleeping until it comes. Waking a thread takes
 * longer than answering a request, but looking costs processor time, so it is done only within a
 * long run of events that follow each other at once, and only for a moment.
 */
final class Eagerness {
  static final long MOMENT = 100_000;
  static final int RUN = 32;

  private final boolean hasSpareCore;
  private int run;
  private long lastEvent;

  Eagerness(int processors, long now) {
    hasSpareCore = processors > 1;
    lastEvent = now;
  }

  /** Some events have been dealt with. */
  void served(long now) {
    run = now - lastEvent < MOMENT ? Math.min(RUN, run + 1) : 0;
    lastEvent = now;
  }

  boolean looks(long now) {
    return hasSpareCore && run == RUN && now - lastEvent < MOMENT;
  }
}
