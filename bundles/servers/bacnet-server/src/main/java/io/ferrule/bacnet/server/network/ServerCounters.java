package io.ferrule.bacnet.server.network;

import io.ferrule.mapping.Parsers;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** What a server has done since it started; safe on any thread. */
public final class ServerCounters {
  /** Each is a figure of the server's status. */
  public enum ServerCounter {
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

  private final AtomicLongArray counts = new AtomicLongArray(ServerCounter.values().length);

  @SuppressWarnings("EnumOrdinal")
  public void count(ServerCounter counter) {
    counts.incrementAndGet(counter.ordinal());
  }

  public Map<String, Long> statistics() {
    Map<String, Long> statistics = new HashMap<>();
    ServerCounter[] all = ServerCounter.values();
    for (int index = 0; index < all.length; index++) {
      statistics.put(Parsers.word(all[index]), counts.get(index));
    }
    return statistics;
  }
}
