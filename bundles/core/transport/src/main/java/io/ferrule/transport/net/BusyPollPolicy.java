package io.ferrule.transport.net;

/**
 * Decides when to look for the next event instead of sleeping until it comes. Waking a thread takes
 * longer than answering a request, but looking costs processor time, so it is done only within a
 * long run of events that follow each other at once, and only for a moment.
 */
final class BusyPollPolicy {
  static final long POLL_NANOS = 100_000;
  static final int BURST_EVENTS = 32;

  private final boolean hasSpareCore;
  private int burstLength;
  private long lastEvent;

  BusyPollPolicy(int processors, long now) {
    hasSpareCore = processors > 1;
    lastEvent = now;
  }

  /** Some events have been dealt with. */
  void eventsHandled(long now) {
    burstLength = now - lastEvent < POLL_NANOS ? Math.min(BURST_EVENTS, burstLength + 1) : 0;
    lastEvent = now;
  }

  boolean shouldPoll(long now) {
    return hasSpareCore && burstLength == BURST_EVENTS && now - lastEvent < POLL_NANOS;
  }
}
