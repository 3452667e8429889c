package io.ferrule.api.event;

import io.ferrule.api.point.Reading;
import java.util.Map;
import java.util.Set;

/**
 * Points whose value or quality has changed, by full name. Changes that come faster than the
 * handlers take them are merged, and the newest wins.
 *
 * @param devices devices that were added or deleted, or whose port or set of points has changed
 */
public record Changes(Map<String, Reading> points, Set<String> devices) implements Message {
  public Changes {
    points = Map.copyOf(points);
    devices = Set.copyOf(devices);
  }
}
