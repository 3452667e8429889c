package io.ferrule.points.state;

import io.ferrule.api.point.Value;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A point's 16 priority slots. A change applies at once, and is undone if its write fails, so that
 * a refused command cannot take effect later. One change is pending at a time.
 */
public final class PointPriorities {
  public static final int LOWEST = 16;

  private final NavigableMap<Integer, Value> settled = new TreeMap<>();
  private @Nullable SlotChange pending;

  /** One slot filled or freed. */
  public final class SlotChange {
    private final int priority;
    private final @Nullable Value value;

    private SlotChange(int priority, @Nullable Value value) {
      this.priority = priority;
      this.value = value;
    }

    public void keep() {
      applyTo(settled);
      pending = null;
    }

    public void undo() {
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

  public SlotChange change(int priority, @Nullable Value value) {
    SlotChange change = new SlotChange(priority, value);
    pending = change;
    return change;
  }

  boolean anyPending() {
    return pending != null;
  }

  /** A copy, with the highest priority first. */
  public NavigableMap<Integer, Value> filled() {
    NavigableMap<Integer, Value> filled = new TreeMap<>(settled);
    if (pending != null) {
      pending.applyTo(filled);
    }
    return filled;
  }
}
