package io.ferrule.transport.diagnostics;

import java.time.Duration;

/** Remembers a mishap for a minute, to show it in a status and not repeat it in the log. */
public final class RecentFault {
  private static final long RETENTION = Duration.ofMinutes(1).toNanos();

  private String what = "";
  private long when;

  /** Notes it, and tells whether it differs from what was remembered. */
  public synchronized boolean recordAndCheckNew(String happened) {
    boolean isNew = !happened.equals(get());
    what = happened;
    when = System.nanoTime();
    return isNew;
  }

  /** Empty if the last minute had none. */
  public synchronized String get() {
    return System.nanoTime() - when < RETENTION ? what : "";
  }
}
