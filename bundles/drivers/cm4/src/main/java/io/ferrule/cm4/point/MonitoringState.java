package io.ferrule.cm4.point;

import io.ferrule.api.event.Sample;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tracks whether a monitor is measuring, and collects the samples of one read. If any reply says
 * that a gas point is not measured, all readings of that point become faults, also those that come
 * from other commands.
 */
public final class MonitoringState {
  private static final long FRESH = Duration.ofMillis(500).toNanos();

  /** By gas point: why its last point status had no valid reading. */
  private final Map<Integer, String> pointStatusFaults = new HashMap<>();

  private final Map<String, Sample> unsent = new LinkedHashMap<>();
  private @Nullable ReplyData floating;
  private long floatingAt;

  /** Adds the samples of a reply, and updates the state from it. */
  public void update(Cm4Request request, ReplyData reply, long now) {
    add(Cm4PointCatalog.samples(request, reply));
    switch (request.command()) {
      case FLOATING -> {
        floating = reply;
        floatingAt = now;
        for (int point = 1; point <= PointStatusFields.POINTS; point++) {
          Optional<String> reason = Optional.ofNullable(pointStatusFaults.get(point));
          fault(point, FloatingStatusFields.notMeasuredReason(reply, point).or(() -> reason));
        }
      }
      case POINT -> {
        Optional<String> reason = PointStatusFields.notMeasuredReason(reply);
        pointStatusFaults.compute(request.point(), (point, old) -> reason.orElse(null));
        fault(request.point(), reason);
      }
      case UNIT -> {
        Optional<String> idle = UnitStatusFields.notMeasuredReason(reply);
        idle.ifPresent(why -> floating = null);
        for (int point = 1; point <= PointStatusFields.POINTS; point++) {
          fault(point, idle);
        }
      }
      default -> {}
    }
  }

  /** The floating status, if it was read just now. */
  public Optional<ReplyData> freshFloating(long now) {
    return Optional.ofNullable(floating).filter(any -> now - floatingAt < FRESH);
  }

  /**
   * Whether an earlier point status is the only reason to fault a point. It must then be read
   * again.
   */
  public boolean needsRecheck(int point) {
    ReplyData last = floating;
    return pointStatusFaults.containsKey(point)
        && last != null
        && FloatingStatusFields.notMeasuredReason(last, point).isEmpty();
  }

  public void add(List<Sample> samples) {
    samples.forEach(sample -> unsent.put(sample.point(), sample));
  }

  /** Faults the readings that come from a point's point status. */
  public void faultPointStatus(int point, String why) {
    add(
        PointStatusFields.readingNames(point).stream()
            .map(name -> Sample.fault(name, why))
            .toList());
  }

  /** The newest sample of each point since the last call. */
  public List<Sample> takeSamples() {
    List<Sample> samples = List.copyOf(unsent.values());
    unsent.clear();
    return samples;
  }

  private void fault(int point, Optional<String> reason) {
    reason.ifPresent(
        why -> {
          faultPointStatus(point, why);
          add(
              FloatingStatusFields.readingNames(point).stream()
                  .map(n -> Sample.fault(n, why))
                  .toList());
        });
  }
}
