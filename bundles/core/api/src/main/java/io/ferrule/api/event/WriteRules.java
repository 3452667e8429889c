package io.ferrule.api.event;

import io.ferrule.api.point.Value;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What the point database must know of a device to refuse a write before any part of it is sent. A
 * driver sends it just before each {@link Declaration}, and it holds until the next one, also while
 * the driver is stopped.
 *
 * @param settle how long after a write the device may still show the old value
 * @param spacings by name within the device, for the points that limit how often they are written
 * @param tolerated the points for which a read-back that differs from what was written is no fault
 */
public record WriteRules(
    String device,
    Duration settle,
    Map<String, Spacing> spacings,
    Set<String> tolerated,
    ValueCheck check)
    implements Message {
  public WriteRules {
    spacings = Map.copyOf(spacings);
    tolerated = Set.copyOf(tolerated);
  }

  /**
   * The shortest time between two writes of a point.
   *
   * @param latest a write that comes sooner waits for its turn, until a newer one replaces it;
   *     otherwise it is refused
   */
  public record Spacing(Duration least, boolean latest) {}

  /** Tries a value without sending it. It is called on any thread, and must not block. */
  @ConsumerType
  @FunctionalInterface
  public interface ValueCheck {
    /** Why the value cannot be encoded for the point, named within the device; else empty. */
    Optional<String> problem(String point, Value value);
  }
}
