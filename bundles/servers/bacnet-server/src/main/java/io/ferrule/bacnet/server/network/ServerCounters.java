package io.ferrule.bacnet.server.network;

import io.ferrule.mapping.Parsers;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** A server's statistics since it started. Thread-safe. */
public final class ServerCounters {
  /** Each is one statistic in the server's status. */
  public enum Statistic {
    RECEIVED,
    SENT,
    /** Confirmed requests that were served. A repeat of one is not counted. */
    REQUESTS,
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

  private final AtomicLongArray counts = new AtomicLongArray(Statistic.values().length);

  @SuppressWarnings("EnumOrdinal")
  public void count(Statistic counter) {
    counts.incrementAndGet(counter.ordinal());
  }

  public Map<String, Long> statistics() {
    Map<String, Long> statistics = new HashMap<>();
    Statistic[] all = Statistic.values();
    for (int index = 0; index < all.length; index++) {
      statistics.put(Parsers.word(all[index]), counts.get(index));
    }
    return statistics;
  }
}
