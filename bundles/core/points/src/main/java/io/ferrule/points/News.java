package io.ferrule.points;

import io.ferrule.api.event.Changes;
import io.ferrule.api.point.Reading;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;

/** What has changed since it was last announced. A point is here once, however often it changed. */
final class News {
  /** Keeps an event small when a large device changes all at once. */
  private static final int MOST_POINTS_IN_EVENT = 4096;

  private final Queue<Slot> slots = new ArrayDeque<>();
  private final Map<String, Reading> statuses = new HashMap<>();
  private final Set<String> devices = new HashSet<>();

  void pointChanged(Slot slot) {
    if (slot.enqueue()) {
      slots.add(slot);
    }
  }

  void statusChanged(String fullName, Reading reading) {
    statuses.put(fullName, reading);
  }

  void deviceChanged(String name) {
    devices.add(name);
  }

  void deviceDeleted(Device device) {
    statuses.keySet().removeIf(device::owns);
    devices.add(device.name());
  }

  /** Forgets points that no longer exist. */
  void keepOnly(Predicate<Slot> exists) {
    slots.removeIf(exists.negate());
  }

  boolean any() {
    return !slots.isEmpty() || !statuses.isEmpty() || !devices.isEmpty();
  }

  Changes take(long now) {
    Map<String, Reading> points = new HashMap<>(statuses);
    for (int count = 0; count < MOST_POINTS_IN_EVENT && !slots.isEmpty(); count++) {
      Slot slot = slots.remove();
      points.put(slot.fullName(), slot.announce(now));
    }
    Changes changes = new Changes(points, devices);
    statuses.clear();
    devices.clear();
    return changes;
  }
}
