package io.ferrule.transport.net;

/**
 * Decides when the selector thread polls for the next event instead of sleeping. Waking a thread
 * takes longer than answering a request, but polling costs CPU time. So it polls only during a long
 * burst of events, and only briefly after each one.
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

  /** Records that one or more events were handled. */
  void eventsHandled(long now) {
    burstLength = now - lastEvent < POLL_NANOS ? Math.min(BURST_EVENTS, burstLength + 1) : 0;
    lastEvent = now;
  }

  boolean shouldPoll(long now) {
    return hasSpareCore && burstLength == BURST_EVENTS && now - lastEvent < POLL_NANOS;
  }
}
