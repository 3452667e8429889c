package io.ferrule.api.event;

import java.util.Set;

/** All the devices that a driver is configured with. Any other device of its own is deleted. */
public record Roster(String driver, Set<String> devices) implements Message {
  public Roster {
    devices = Set.copyOf(devices);
  }
}
