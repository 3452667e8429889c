package io.ferrule.transport.diagnostics;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.mapping.Parsers;
import io.ferrule.transport.PortPlan;
import java.util.HashMap;
import java.util.Map;

/** A port's counters and line load. Thread-safe. */
public final class PortStatistics {
  private static final long SECOND = 1_000_000_000L;
  private static final int WINDOW_SECONDS = 10;

  private final long origin = System.nanoTime();
  private final long[] counts = new long[Counter.values().length];
  // Nanoseconds on the wire in each of the last seconds.
  private final long[] busy = new long[WINDOW_SECONDS];
  private long second;

  public enum Counter {
    SENT,
    RECEIVED,
    DROPPED,
    BYTES_SENT,
    BYTES_RECEIVED,
    BYTES_DROPPED,
    OPENS,
    ECHO_FAULTS,
    REFUSED,
    EVICTED
  }

  @SuppressWarnings("EnumOrdinal") // a plain array, since this is on the path of every frame
  public synchronized void add(Counter count, long amount) {
    counts[count.ordinal()] += amount;
  }

  public synchronized void onWire(long nanos, long now) {
    advance(now);
    busy[(int) (second % WINDOW_SECONDS)] += nanos;
  }

  /** The statistics that apply to a port with this plan. */
  public synchronized Map<String, Long> read(PortPlan plan, Medium medium) {
    Map<String, Long> statistics = new HashMap<>();
    Counter[] all = Counter.values();
    for (int i = 0; i < all.length; i++) {
      if (applies(all[i], plan, medium)) {
        statistics.put(Parsers.word(all[i]), counts[i]);
      }
    }
    if (plan.characterTime() > 0) {
      statistics.put("load-percent", load(System.nanoTime()));
    }
    return statistics;
  }

  private static boolean applies(Counter count, PortPlan plan, Medium medium) {
    return switch (count) {
      case ECHO_FAULTS -> plan.echo();
      case REFUSED, EVICTED -> medium == Medium.ACCEPTED;
      default -> true;
    };
  }

  private long load(long now) {
    advance(now);
    long total = 0;
    for (long nanos : busy) {
      total += nanos;
    }
    long window = (WINDOW_SECONDS - 1) * SECOND + (now - origin) % SECOND;
    return Math.min(100, Math.round(100.0 * total / window));
  }

  private void advance(long now) {
    long current = (now - origin) / SECOND;
    for (long s = Math.max(second, current - WINDOW_SECONDS) + 1; s <= current; s++) {
      busy[(int) (s % WINDOW_SECONDS)] = 0;
    }
    second = Math.max(second, current);
  }
}
