package io.ferrule.points;

import io.ferrule.api.point.Value;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A point's 16 priority slots. A change counts at once, and is taken back if its write fails, so
 * that a command which was refused cannot come to win later. One change is pending at a time.
 */
final class Priorities {
  static final int LOWEST = 16;

  private final NavigableMap<Integer, Value> settled = new TreeMap<>();
  private @Nullable Change pending;

  /** One slot filled or freed. */
  final class Change {
    private final int priority;
    private final @Nullable Value value;

    private Change(int priority, @Nullable Value value) {
      this.priority = priority;
      this.value = value;
    }

    void keep() {
      applyTo(settled);
      pending = null;
    }

    void undo() {
      pending = null;
    }

    private void applyTo(Map<Integer, Value> slots) {
      if (value == null) {
        slots.remove(priority);
      } else {
        slots.put(priority, value);
      }
    }
  }

  Change change(int priority, @Nullable Value value) {
    Change change = new Change(priority, value);
    pending = change;
    return change;
  }

  boolean anyPending() {
    return pending != null;
  }

  /** A copy, with the highest priority first. */
  NavigableMap<Integer, Value> filled() {
    NavigableMap<Integer, Value> filled = new TreeMap<>(settled);
    if (pending != null) {
      pending.applyTo(filled);
    }
    return filled;
  }
}
