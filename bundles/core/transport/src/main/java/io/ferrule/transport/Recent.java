package io.ferrule.transport;

import java.time.Duration;

/** Remembers a mishap for a minute, to show it in a status and not repeat it in the log. */
final class Recent {
  private static final long MEMORY = Duration.ofMinutes(1).toNanos();

  private String what = "";
  private long when;

  /** Notes it, and tells whether it differs from what was remembered. */
  synchronized boolean isNews(String happened) {
    boolean news = !happened.equals(get());
    what = happened;
    when = System.nanoTime();
    return news;
  }

  /** Empty if the last minute had none. */
  synchronized String get() {
    return System.nanoTime() - when < MEMORY ? what : "";
  }
}
