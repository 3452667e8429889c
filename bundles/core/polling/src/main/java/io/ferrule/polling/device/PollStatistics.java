package io.ferrule.polling.device;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** A device's statistics. The loop writes them; any thread may take a snapshot. */
public final class PollStatistics {
  /** The fail rate is over this many of the latest requests. */
  private static final int WINDOW = 100;

  /** The weight of the newest scan in the update delay. */
  private static final double WEIGHT = 0.25;

  private final Map<String, Long> values = new ConcurrentHashMap<>();
  private final BitSet unanswered = new BitSet(WINDOW);
  private long requests;
  private double delaySeconds;

  PollStatistics() {
    List.of("requests", "replies", "no-reply", "refusals", "writes", "overruns")
        .forEach(name -> values.put(name, 0L));
  }

  public void count(String name) {
    values.merge(name, 1L, Long::sum);
  }

  void answered(long took) {
    ended(false, "replies");
    values.put("response-ms", TimeUnit.NANOSECONDS.toMillis(took));
  }

  void unanswered() {
    ended(true, "no-reply");
  }

  public void scanned(long took, long behind) {
    values.put("scan-ms", TimeUnit.NANOSECONDS.toMillis(took));
    delaySeconds += (behind / 1e9 - delaySeconds) * WEIGHT;
    if (behind > 0) {
      count("overruns");
    }
  }

  /** In percent, to one decimal. */
  double failRate() {
    return Math.round(1000.0 * unanswered.cardinality() / Math.max(1, Math.min(requests, WINDOW)))
        / 10.0;
  }

  /** In seconds, to two decimals. */
  double updateDelay() {
    return Math.round(delaySeconds * 100) / 100.0;
  }

  Map<String, Long> snapshot() {
    return Map.copyOf(values);
  }

  private void ended(boolean failed, String name) {
    unanswered.set((int) (requests++ % WINDOW), failed);
    count("requests");
    count(name);
  }
}
