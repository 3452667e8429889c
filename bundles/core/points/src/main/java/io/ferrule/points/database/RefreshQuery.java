package io.ferrule.points.database;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** One server request that waits for fresh readings. */
final class RefreshQuery {
  static final String NOT_IN_TIME = "the device was not read in time";

  private final List<String> points;
  private final long deadline;
  private final List<WriteJob> earlierWrites;
  private final CompletableFuture<List<Reading>> future = new CompletableFuture<>();
  private final Map<DeviceState, DevicePart> parts = new LinkedHashMap<>();

  /** The readings that are fixed, so that another query's reply cannot replace some of them. */
  private final Map<PointState, Reading> taken = new HashMap<>();

  /** {@code earlierWrites} are the unfinished writes that their clients take for done. */
  RefreshQuery(
      List<String> points, DuePoints due, List<WriteJob> earlierWrites, long now, long deadline) {
    this.points = List.copyOf(points);
    this.earlierWrites = earlierWrites;
    this.deadline = deadline;
    due.cached().forEach(state -> taken.put(state, state.read(now)));
    for (PointState state : due.toRead()) {
      parts.computeIfAbsent(state.device(), DevicePart::new).wanted.add(state);
    }
  }

  long deadline() {
    return deadline;
  }

  CompletableFuture<List<Reading>> future() {
    return future;
  }

  /** The parts that have not been closed. */
  List<DevicePart> openParts() {
    return List.copyOf(parts.values());
  }

  /** The query's result, once all its parts are closed. */
  List<Reading> finalReadings(PointDirectory directory, long now) {
    List<Reading> readings = directory.read(points, now);
    for (int index = 0; index < points.size(); index++) {
      Reading fixed = taken.get(directory.point(points.get(index)));
      if (fixed != null) {
        readings.set(index, fixed);
      }
    }
    return readings;
  }

  /** What the query needs of one device. */
  final class DevicePart {
    private final DeviceState device;
    private final Set<PointState> wanted = new LinkedHashSet<>();

    /** The number of the device's last reply that is too old to count. */
    private long tooOld = Long.MAX_VALUE;

    private String failure = NOT_IN_TIME;

    private DevicePart(DeviceState device) {
      this.device = device;
    }

    RefreshQuery query() {
      return RefreshQuery.this;
    }

    DeviceState device() {
      return device;
    }

    /** The points to read, in the order asked, without those that were deleted meanwhile. */
    Set<PointState> wanted(PointDirectory directory) {
      wanted.removeIf(state -> !directory.holds(state));
      return wanted;
    }

    boolean waitsForWrite() {
      return earlierWrites.stream().anyMatch(job -> wanted.stream().anyMatch(job::mayChange));
    }

    long untilSettled(long now) {
      return wanted.stream().mapToLong(state -> state.untilSettled(now)).max().orElse(0);
    }

    /** Only the replies after this one count. */
    void countAfter(long reply) {
      tooOld = reply;
    }

    void failed(String why) {
      failure = why;
    }

    boolean allRead() {
      return wanted.stream().allMatch(state -> state.sampledAfter(tooOld));
    }

    /** The on-demand points that have been read for it. */
    Set<PointState> readOnDemand() {
      return wanted.stream()
          .filter(state -> state.onDemand() && state.sampledAfter(tooOld))
          .collect(Collectors.toSet());
    }

    /**
     * Fixes its readings. A value that was read for it does not count as stale, however long the
     * query takes. A value that was due and not read is never good.
     *
     * @param together whether the on-demand values are known to come from one reading
     */
    void close(boolean together) {
      for (PointState state : wanted) {
        boolean read = state.sampledAfter(tooOld) && (together || !state.onDemand());
        taken.put(state, read ? state.lastReading() : notRead(state));
      }
      parts.remove(device);
    }

    private Reading notRead(PointState state) {
      Reading last = state.lastReading();
      return switch (last.quality()) {
        case GOOD -> state.stale(failure);
        case WAITING ->
            new Reading(last.value(), Quality.WAITING, failure, last.readAt(), last.raw());
        case STALE, OFFLINE, FAULT -> last;
      };
    }
  }
}
