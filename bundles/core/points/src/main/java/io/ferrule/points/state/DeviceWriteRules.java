package io.ferrule.points.state;

import io.ferrule.api.event.WriteRules;
import io.ferrule.api.point.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device's {@link WriteRules}, and when each point that they limit was last written. */
public final class DeviceWriteRules {
  private static final Logger LOG = LoggerFactory.getLogger(DeviceWriteRules.class);

  private final Map<String, Long> writtenAt = new HashMap<>();
  private @Nullable WriteRules rules;

  void set(@Nullable WriteRules next) {
    rules = next;
    writtenAt.keySet().removeIf(point -> spacing(point) == null);
  }

  @Nullable WriteRules get() {
    return rules;
  }

  long settle() {
    return rules == null ? 0 : rules.settle().toNanos();
  }

  void written(String point, long now) {
    if (spacing(point) != null) {
      writtenAt.put(point, now);
    }
  }

  public boolean tolerates(String point) {
    return rules != null && rules.tolerated().contains(point);
  }

  public WriteRules.@Nullable Spacing spacing(String point) {
    return rules == null ? null : rules.spacings().get(point);
  }

  /** The nanoseconds until the point may be written again; 0 if it may be now. */
  public long untilTurn(String point, long now) {
    WriteRules.Spacing spacing = spacing(point);
    Long last = writtenAt.get(point);
    return spacing == null || last == null
        ? 0
        : Math.max(0, spacing.least().toNanos() - (now - last));
  }

  /** Why the driver could not encode the value. It checks again before it sends. */
  public Optional<String> problem(String point, Value value) {
    try {
      return rules == null ? Optional.empty() : rules.check().problem(point, value);
    } catch (RuntimeException | LinkageError failure) {
      // The driver's bundle may be in the middle of an update.
      LOG.debug("a driver could not check a value for {}", point, failure);
      return Optional.empty();
    }
  }
}
