package io.ferrule.points.state;

import io.ferrule.api.point.Reading;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Caches the readings of a list of points until the database changes or one of them becomes stale.
 * Use it under the database's lock.
 */
public final class ReadingCache {
  private final PointDirectory directory;
  private final List<String> points;
  private @Nullable List<Reading> readings;
  private long revision = -1;
  private long takenAt;
  private long keepsFor;

  public ReadingCache(PointDirectory directory, List<String> points) {
    this.directory = directory;
    this.points = points;
  }

  /**
   * The cached readings. Null if they cannot be cached: one is a status point, is not declared, or
   * may need a refresh.
   */
  public @Nullable List<Reading> at(long currentRevision, long now) {
    if (revision != currentRevision || now - takenAt >= keepsFor) {
      revision = currentRevision;
      takenAt = now;
      keepsFor = Long.MAX_VALUE;
      readings = take(now);
    }
    return readings;
  }

  private @Nullable List<Reading> take(long now) {
    List<Reading> taken = new ArrayList<>(points.size());
    for (String point : points) {
      PointState state = directory.point(point);
      if (state == null || state.onDemand() || state.awaitsReadBack()) {
        return null;
      }
      Reading reading = state.read(now);
      if (reading.good()) {
        keepsFor = Math.min(keepsFor, state.staleAt() - now);
      }
      taken.add(reading);
    }
    return List.copyOf(taken);
  }
}
