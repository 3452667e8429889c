package io.ferrule.bacnet.server.service;

import io.ferrule.mapping.Parsers;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** What a server has done since it started; safe on any thread. */
public final class Counters {
  /** Each is a figure of the server's status. */
  public enum Counter {
    RECEIVED,
    SENT,
    MALFORMED,
    /** Well formed, but there was no room or time for it. */
    DROPPED,
    ERRORS,
    REJECTS,
    ABORTS,
    WRITES,
    NOTIFICATIONS,
    NOTIFICATIONS_FAILED
  }

  private final AtomicLongArray counts = new AtomicLongArray(Counter.values().length);

  @SuppressWarnings("EnumOrdinal")
  public void count(Counter counter) {
    counts.incrementAndGet(counter.ordinal());
  }

  public Map<String, Long> figures() {
    Map<String, Long> figures = new HashMap<>();
    Counter[] all = Counter.values();
    for (int index = 0; index < all.length; index++) {
      figures.put(Parsers.word(all[index]), counts.get(index));
    }
    return figures;
  }
}
