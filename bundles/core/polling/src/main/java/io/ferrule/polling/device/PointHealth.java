package io.ferrule.polling.device;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Planner;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a device that answers from showing {@code ok} while its points are stale or at fault. The
 * loop records the samples; any thread may ask for the status.
 */
public final class PointHealth {
  private final Map<String, WatchedPoint> points = new LinkedHashMap<>();

  private static final class WatchedPoint {
    /** Never for a point that is read on demand, whose value ages by design. */
    final long staleAfter;

    volatile long readAt;
    volatile @Nullable String fault;

    WatchedPoint(long staleAfter, long readAt) {
      this.staleAfter = staleAfter;
      this.readAt = readAt;
    }
  }

  public <A> PointHealth(List<FieldPoint<A>> all, PollSettings settings, long now) {
    for (FieldPoint<A> point : all) {
      boolean polled = point.info().access().readable() && !settings.intervalOf(point).onDemand();
      long staleAfter = polled ? settings.staleAfter(point).toNanos() : Long.MAX_VALUE;
      points.put(point.name(), new WatchedPoint(staleAfter, now));
    }
  }

  public void sampled(List<Sample> samples, Planner<?> planner, long now) {
    for (Sample sample : samples) {
      WatchedPoint point = points.get(sample.point());
      if (point != null) {
        point.readAt = now;
        point.fault =
            sample.quality() == Quality.GOOD || planner.isNormalFault(sample)
                ? null
                : sample.reason();
      }
    }
  }

  /** Adds the points' condition to the status of a device that is online. */
  public Status addTo(Status status, long now) {
    boolean online = status.state() == Status.State.OK || status.state() == Status.State.WARNING;
    long stale = 0;
    long faults = 0;
    String firstFault = "";
    for (Map.Entry<String, WatchedPoint> entry : points.entrySet()) {
      WatchedPoint point = entry.getValue();
      String fault = point.fault;
      if (online && fault != null) {
        firstFault = faults++ == 0 ? entry.getKey() + ": " + fault : firstFault;
      } else if (online && now - point.readAt >= point.staleAfter) {
        stale++;
      }
    }
    Map<String, Long> statistics = new HashMap<>(status.figures());
    statistics.put("points-stale", stale);
    statistics.put("points-fault", faults);
    StringJoiner detail = new StringJoiner("; ");
    if (!status.detail().isEmpty()) {
      detail.add(status.detail());
    }
    if (faults > 0) {
      detail.add(count(faults) + " at fault (" + firstFault + ")");
    }
    if (stale > 0) {
      detail.add(
          count(stale)
              + " stale, because reads are too slow or get no reply; see the statistics scan-ms and no-reply, and raise interval or stale");
    }
    return new Status(
        stale + faults > 0 ? Status.State.WARNING : status.state(), detail.toString(), statistics);
  }

  private static String count(long points) {
    return points == 1 ? "1 point is" : points + " points are";
  }
}
