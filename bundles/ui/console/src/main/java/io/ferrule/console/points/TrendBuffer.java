package io.ferrule.console.points;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Each point's recent values, for its trend line. They are sampled when a page asks for points, so
 * nothing runs while no page is open. They are dropped when memory runs short.
 */
final class TrendBuffer {
  private static final int SAMPLES = 60;
  private static final int MAX_POINTS = 20_000;
  private static final long MIN_STEP = TimeUnit.MILLISECONDS.toNanos(900);
  private static final long LONGEST_GAP = TimeUnit.SECONDS.toNanos(15);

  private SoftReference<Map<String, float[]>> kept = new SoftReference<>(Map.of());
  private long sampledAt;
  private boolean started;

  synchronized void sample(List<LivePoint> points, long now) {
    if (started && now - sampledAt < MIN_STEP) {
      return;
    }
    Map<String, float[]> before = now - sampledAt > LONGEST_GAP ? Map.of() : kept();
    Map<String, float[]> after = new HashMap<>();
    for (LivePoint point : points.subList(0, Math.min(points.size(), MAX_POINTS))) {
      float[] values = before.get(point.name());
      if (values == null) {
        values = new float[SAMPLES];
        Arrays.fill(values, Float.NaN);
      }
      System.arraycopy(values, 1, values, 0, SAMPLES - 1);
      values[SAMPLES - 1] = point.reading().good() ? (float) point.number() : Float.NaN;
      after.put(point.name(), values);
    }
    kept = new SoftReference<>(after);
    sampledAt = now;
    started = true;
  }

  /** Oldest first, from the first good value on, with null where the point was not good. */
  synchronized List<@Nullable Float> of(String point) {
    List<@Nullable Float> trend = new ArrayList<>();
    for (float value : kept().getOrDefault(point, new float[0])) {
      if (Float.isFinite(value)) {
        trend.add(value);
      } else if (!trend.isEmpty()) {
        trend.add(null);
      }
    }
    return trend;
  }

  private Map<String, float[]> kept() {
    Map<String, float[]> values = kept.get();
    return values == null ? Map.of() : values;
  }
}
