package io.ferrule.api.event;

import java.util.List;
import java.util.Set;

/**
 * The devices that have {@code enabled = false}. No driver runs them, so the configuration declares
 * their points, which stay offline. It is sent before the drivers get their plans.
 *
 * @param configured the names of all devices, disabled or not
 */
public record DisabledDevices(List<Declaration> disabled, Set<String> configured)
    implements Message {
  public DisabledDevices {
    disabled = List.copyOf(disabled);
    configured = Set.copyOf(configured);
  }
}
