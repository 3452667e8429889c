package io.ferrule.cm4;

import io.ferrule.api.event.Sample;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one monitor has said of whether it measures. Any reply that says no faults every reading
 * concerned, whichever command that reading comes from.
 */
final class Evidence {
  private static final long FRESH = Duration.ofMillis(500).toNanos();

  /** Why the last point status of a point was no reading. */
  private final Map<Integer, String> denials = new HashMap<>();

  private final Map<String, Sample> unsent = new LinkedHashMap<>();
  private @Nullable Data floating;
  private long floatingAt;

  /** Takes in a reply. */
  void heard(Request request, Data reply, long now) {
    add(Catalog.samples(request, reply));
    switch (request.command()) {
      case FLOATING -> {
        floating = reply;
        floatingAt = now;
        for (int point = 1; point <= PointStatus.POINTS; point++) {
          Optional<String> denial = Optional.ofNullable(denials.get(point));
          fault(point, FloatingStatus.idle(reply, point).or(() -> denial));
        }
      }
      case POINT -> {
        Optional<String> denial = PointStatus.denial(reply);
        denials.compute(request.point(), (point, old) -> denial.orElse(null));
        fault(request.point(), denial);
      }
      case UNIT -> {
        Optional<String> idle = UnitStatus.idle(reply);
        idle.ifPresent(why -> floating = null);
        for (int point = 1; point <= PointStatus.POINTS; point++) {
          fault(point, idle);
        }
      }
      default -> {}
    }
  }

  /** The floating status, if it was read just now. */
  Optional<Data> freshFloating(long now) {
    return Optional.ofNullable(floating).filter(any -> now - floatingAt < FRESH);
  }

  /** Whether only an earlier point status stands against a point, which must be asked again. */
  boolean disputed(int point) {
    Data last = floating;
    return denials.containsKey(point) && last != null && FloatingStatus.idle(last, point).isEmpty();
  }

  void add(List<Sample> samples) {
    samples.forEach(sample -> unsent.put(sample.point(), sample));
  }

  /** Faults the readings that come from a point's point status. */
  void faultPointStatus(int point, String why) {
    add(PointStatus.readingNames(point).stream().map(name -> Sample.fault(name, why)).toList());
  }

  /** The newest sample of each point since the last call. */
  List<Sample> takeSamples() {
    List<Sample> samples = List.copyOf(unsent.values());
    unsent.clear();
    return samples;
  }

  private void fault(int point, Optional<String> reason) {
    reason.ifPresent(
        why -> {
          faultPointStatus(point, why);
          add(FloatingStatus.readingNames(point).stream().map(n -> Sample.fault(n, why)).toList());
        });
  }
}
