package io.ferrule.transport.diagnostics;

import java.time.Duration;

/**
 * Remembers the last fault for a minute, so that the status can show it and the log does not repeat
 * it.
 */
public final class RecentFault {
  private static final long RETENTION = Duration.ofMinutes(1).toNanos();

  private String what = "";
  private long when;

  /** Records a fault. True if it differs from the remembered one. */
  public synchronized boolean recordAndCheckNew(String happened) {
    boolean isNew = !happened.equals(get());
    what = happened;
    when = System.nanoTime();
    return isNew;
  }

  /** The last fault, or "" if there was none in the last minute. */
  public synchronized String get() {
    return System.nanoTime() - when < RETENTION ? what : "";
  }
}
