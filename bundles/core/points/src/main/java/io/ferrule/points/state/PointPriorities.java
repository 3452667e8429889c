package io.ferrule.points.state;

import io.ferrule.api.point.Value;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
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

  /** The device confirmed {@code deliveredValue}, and nothing has cast doubt on that since. */
  private boolean delivered;

  /** Null for a release. */
  private @Nullable Value deliveredValue;

  /** The last value that the device confirmed; null if a write may have replaced it. */
  private @Nullable Value confirmed;

  /** One slot filled or freed. */
  public final class SlotChange {
    private final int priority;
    private final @Nullable Value value;
    private final @Nullable Value winner;

    /** Its write was sent, and no other write to the point has ended since. */
    private boolean sentLast;

    private SlotChange(int priority, @Nullable Value value, @Nullable Value relinquishDefault) {
      this.priority = priority;
      this.value = value;
      NavigableMap<Integer, Value> after = filled();
      applyTo(after);
      winner = after.isEmpty() ? relinquishDefault : after.firstEntry().getValue();
    }

    public int priority() {
      return priority;
    }

    public @Nullable Value value() {
      return value;
    }

    /** The value that wins once this change is kept; null if there is none. */
    public @Nullable Value winner() {
      return winner;
    }

    /** Whether it fills a slot that wins, or frees the one that did. */
    public boolean decides() {
      return slots.lowerKey(priority) == null && (value != null || slots.containsKey(priority));
    }

    /** Whether the device is known to have the {@link #winner} already. */
    public boolean winnerDelivered() {
      return delivered && Objects.equals(deliveredValue, winner);
    }

    public void sent() {
      sentLast = true;
    }

    public void keep() {
      delivered = sentLast || (winnerDelivered() && !decides());
      deliveredValue = winner;
      confirmed = sentLast ? winner : confirmed;
      applyTo(slots);
      pending = null;
    }

    /** Leaves the slots as they were. */
    public void drop(boolean mayHaveArrived) {
      if (mayHaveArrived) {
        overwritten();
      }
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

  public SlotChange change(int priority, @Nullable Value value, @Nullable Value relinquishDefault) {
    SlotChange change = new SlotChange(priority, value, relinquishDefault);
    pending = change;
    return change;
  }

  /** Fills a slot as it was stored. */
  public void restore(int priority, Value value) {
    slots.put(priority, value);
  }

  /** Something other than a command may have changed the value in the device. */
  public void doubt() {
    delivered = false;
    if (pending != null) {
      pending.sentLast = false;
    }
  }

  /** A write that changed no slot may have reached the device. */
  void overwritten() {
    confirmed = null;
    doubt();
  }

  boolean winnerConfirmed(@Nullable Value relinquishDefault) {
    return confirmed != null
        && confirmed.equals(slots.isEmpty() ? relinquishDefault : slots.firstEntry().getValue());
  }

  boolean pendingSent() {
    return pending != null && pending.sentLast;
  }

  boolean anyPending() {
    return pending != null;
  }

  /** A copy, with the highest priority first. */
  public NavigableMap<Integer, Value> filled() {
    return new TreeMap<>(slots);
  }
}
