package io.ferrule.points.state;

import io.ferrule.api.event.Changes;
import io.ferrule.api.point.Reading;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;

/** The changes that are not published yet. A point is listed once, however often it changed. */
public final class PendingChanges {
  /** Keeps an event small when a large device changes all at once. */
  private static final int MAX_POINTS_IN_EVENT = 4096;

  private final Queue<PointState> changedPoints = new ArrayDeque<>();
  private final Map<String, Reading> statuses = new HashMap<>();
  private final Set<String> devices = new HashSet<>();

  void pointChanged(PointState state) {
    if (state.enqueue()) {
      changedPoints.add(state);
    }
  }

  void statusChanged(String fullName, Reading reading) {
    statuses.put(fullName, reading);
  }

  void deviceChanged(String name) {
    devices.add(name);
  }

  void deviceDeleted(DeviceState device) {
    statuses.keySet().removeIf(device::owns);
    devices.add(device.name());
  }

  /** Forgets points that no longer exist. */
  public void keepOnly(Predicate<PointState> exists) {
    changedPoints.removeIf(exists.negate());
  }

  public boolean any() {
    return !changedPoints.isEmpty() || !statuses.isEmpty() || !devices.isEmpty();
  }

  public Changes take(long now) {
    Map<String, Reading> points = new HashMap<>(statuses);
    for (int count = 0; count < MAX_POINTS_IN_EVENT && !changedPoints.isEmpty(); count++) {
      PointState state = changedPoints.remove();
      points.put(state.fullName(), state.publish(now));
    }
    Changes changes = new Changes(points, devices);
    statuses.clear();
    devices.clear();
    return changes;
  }
}
