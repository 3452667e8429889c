package io.ferrule.api.event;

import java.util.Set;

/**
 * All the devices that a driver is configured with. The point database deletes any other device of
 * that driver.
 */
public record Roster(String driver, Set<String> devices) implements Message {
  public Roster {
    devices = Set.copyOf(devices);
  }
}
