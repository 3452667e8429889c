package io.ferrule.points.state;

import io.ferrule.api.point.Value;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** The values that servers want written when a point's last priority slot is freed. */
public final class RelinquishDefaults {
  private final Map<String, Map<String, Value>> byOwner = new TreeMap<>();

  public void set(String owner, Map<String, Value> byPoint) {
    if (byPoint.isEmpty()) {
      byOwner.remove(owner);
    } else {
      byOwner.put(owner, Map.copyOf(byPoint));
    }
  }

  public Optional<Value> of(String point) {
    return byOwner.values().stream()
        .map(each -> each.get(point))
        .filter(Objects::nonNull)
        .findFirst();
  }
}
