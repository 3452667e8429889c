package io.ferrule.points.database;

import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Sorts a query's points by whether their devices must be asked.
 *
 * @param toRead the points that must be read first, in the order asked
 * @param cached the on-demand points that can be served as they are
 */
record DuePoints(Set<PointState> toRead, Set<PointState> cached) {
  /** {@code written} gives the points that a write has yet to change. */
  static DuePoints of(
      PointDirectory directory, List<String> names, Predicate<PointState> written, long now) {
    DuePoints due = new DuePoints(new LinkedHashSet<>(), new HashSet<>());
    Map<DeviceState, Set<PointState>> onDemand = new LinkedHashMap<>();
    List<PointState> all = directory.points(names);
    for (PointState state : all) {
      if (state.info().access().readable()) {
        if (state.needsRefresh(now) || written.test(state)) {
          due.toRead.add(state);
        }
        if (state.onDemand()) {
          onDemand.computeIfAbsent(state.device(), absent -> new LinkedHashSet<>()).add(state);
        }
      }
    }
    onDemand.forEach(
        (device, points) -> {
          boolean usable =
              Collections.disjoint(due.toRead, points) && device.wholeReadings().contains(points);
          (usable ? due.cached : due.toRead).addAll(points);
        });
    return due.toRead.isEmpty()
        ? due
        : new DuePoints(
            all.stream()
                .filter(due.toRead::contains)
                .collect(Collectors.toCollection(LinkedHashSet::new)),
            due.cached);
  }

  /**
   * Whether the caller may read the points by itself. With several on demand it may not, because a
   * reply for one of them could arrive before it does.
   */
  boolean canBeReadLater() {
    return toRead.isEmpty() && cached.size() < 2;
  }
}
