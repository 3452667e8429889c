package io.ferrule.transport.net;

import java.time.Duration;

/** What the connections to one {@code tcp://} address have shown of when the device hangs up. */
final class HangUpHistory {
  /** A hang-up belongs to a reply if it follows within this time. */
  static final long AFTER_REPLY = Duration.ofSeconds(1).toNanos();

  /** How long to watch for a hang-up after the very first reply. */
  private static final long FIRST_WATCH = Duration.ofMillis(200).toNanos();

  private static final long REMEMBERED = Duration.ofMinutes(1).toNanos();
  private static final int MANY = 3;

  // The reply of a connection after which a hang-up is expected, and how long to watch for it.
  private long lastReply = 1;
  private long watch = FIRST_WATCH;

  private volatile int unexpected;
  private volatile long lastUnexpectedAt;

  /**
   * The nanoseconds to wait after this reply of a connection, before it is used again. A request
   * that crosses a hang-up is lost, and a lost write cannot be sent again.
   */
  long watchAfter(long reply) {
    return reply == lastReply ? watch : 0;
  }

  void answered(long reply) {
    if (reply > lastReply) {
      watch = 0;
    }
  }

  /** The device has hung up after so many replies, the last of them so many nanoseconds ago. */
  void hungUp(long replies, long sinceReply, long now) {
    boolean afterReply = replies > 0 && sinceReply < AFTER_REPLY;
    if (!afterReply || replies != lastReply) {
      unexpected = now - lastUnexpectedAt < REMEMBERED ? Math.min(unexpected + 1, MANY) : 1;
      lastUnexpectedAt = now;
    }
    if (afterReply) {
      lastReply = replies;
      watch = AFTER_REPLY;
    }
  }

  /** Called on any thread. */
  boolean oftenHangsUpUnexpectedly(long now) {
    return unexpected >= MANY && now - lastUnexpectedAt < REMEMBERED;
  }
}
