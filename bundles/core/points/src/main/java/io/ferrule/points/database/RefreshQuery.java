package io.ferrule.points.database;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One server request that waits for fresh readings. */
final class RefreshQuery {
  private final List<String> points;
  private final long askedAt;
  private final long deadline;
  private final CompletableFuture<List<Reading>> future = new CompletableFuture<>();

  /**
   * Each point that must be read, with the number of its device's last reply that is too old to
   * count.
   */
  private final Map<PointState, Long> needed = new HashMap<>();

  private final Map<DeviceState, String> failures = new HashMap<>();

  RefreshQuery(List<String> points, List<PointState> due, long askedAt, long deadline) {
    this.points = List.copyOf(points);
    this.askedAt = askedAt;
    this.deadline = deadline;
    due.forEach(state -> needed.put(state, state.device().replies()));
  }

  long deadline() {
    return deadline;
  }

  CompletableFuture<List<Reading>> future() {
    return future;
  }

  /**
   * Joins an earlier request: the samples that it has already brought for these points count for
   * this query too.
   */
  void shares(List<PointState> states, long replies) {
    states.forEach(state -> needed.merge(state, replies, Math::min));
  }

  /** The device's points that are still to be read, in the order asked. */
  List<PointState> missing(DeviceState device, PointDirectory directory) {
    return points.stream()
        .map(directory::point)
        .filter(state -> state != null && state.device() == device && isMissing(state))
        .distinct()
        .toList();
  }

  void failed(DeviceState device, String why) {
    failures.put(device, why);
  }

  /**
   * The query's result. A value that was read for it does not count as stale, however long the
   * query took. A value that was due and not read is never good.
   */
  List<Reading> finalReadings(PointDirectory directory, long now) {
    List<Reading> readings = directory.read(points, now);
    for (int index = 0; index < points.size(); index++) {
      PointState state = directory.point(points.get(index));
      if (state != null && needed.containsKey(state)) {
        readings.set(index, isMissing(state) ? notRead(state) : state.lastReading());
      } else if (state != null && state.onDemand()) {
        readings.set(index, state.read(askedAt));
      }
    }
    return readings;
  }

  private boolean isMissing(PointState state) {
    Long tooOld = needed.get(state);
    return tooOld != null && !state.sampledAfter(tooOld);
  }

  private Reading notRead(PointState state) {
    String why = failures.getOrDefault(state.device(), "the device was not read in time");
    Reading last = state.lastReading();
    return switch (last.quality()) {
      case GOOD -> state.stale(why);
      case WAITING -> new Reading(last.value(), Quality.WAITING, why, last.readAt(), last.raw());
      case STALE, OFFLINE, FAULT -> last;
    };
  }
}
