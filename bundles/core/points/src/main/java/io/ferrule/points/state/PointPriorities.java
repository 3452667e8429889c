package io.ferrule.points.state;

import io.ferrule.api.point.Value;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A point's 16 priority slots, and whether its device is known to have the winning value. A change
 * applies only when its command succeeds. One change is pending at a time.
 */
public final class PointPriorities {
  public static final int LOWEST = 16;

  private final NavigableMap<Integer, Value> slots = new TreeMap<>();
  private @Nullable SlotChange pending;

  /** The device confirmed the winning value, and nothing has cast doubt on that since. */
  private boolean delivered;

  /** One slot filled or freed. */
  public final class SlotChange {
    private final int priority;
    private final @Nullable Value value;

    /** Its write was sent, and no other write to the point has ended since. */
    private boolean sentLast;

    private SlotChange(int priority, @Nullable Value value) {
      this.priority = priority;
      this.value = value;
    }

    /** The value that wins once this change is kept; null if no slot is filled then. */
    public @Nullable Value winner() {
      NavigableMap<Integer, Value> after = filled();
      applyTo(after);
      return after.isEmpty() ? null : after.firstEntry().getValue();
    }

    /** Whether it fills a slot that wins, or frees the one that did. */
    public boolean decides() {
      return slots.lowerKey(priority) == null && (value != null || slots.containsKey(priority));
    }

    public void sent() {
      sentLast = true;
    }

    public void keep() {
      delivered = sentLast || (delivered && !decides());
      applyTo(slots);
      pending = null;
    }

    /** Leaves the slots as they were. */
    public void drop(boolean mayHaveArrived) {
      delivered &= !mayHaveArrived;
      pending = null;
    }

    private void applyTo(Map<Integer, Value> target) {
      if (value == null) {
        target.remove(priority);
      } else {
        target.put(priority, value);
      }
    }
  }

  public SlotChange change(int priority, @Nullable Value value) {
    SlotChange change = new SlotChange(priority, value);
    pending = change;
    return change;
  }

  public boolean delivered() {
    return delivered;
  }

  /** Something other than a command may have changed the value in the device. */
  public void doubt() {
    delivered = false;
    if (pending != null) {
      pending.sentLast = false;
    }
  }

  boolean anyPending() {
    return pending != null;
  }

  /** A copy, with the highest priority first. */
  public NavigableMap<Integer, Value> filled() {
    return new TreeMap<>(slots);
  }
}
