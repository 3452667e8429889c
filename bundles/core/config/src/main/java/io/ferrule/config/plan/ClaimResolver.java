package io.ferrule.config.plan;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.plan.ResourceClaim.Conflict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides which instance gets a name, port or address that several claim. A claim that is already
 * held wins over a new request. Requests that only work together, as when two ports swap their
 * serial devices, are granted together.
 */
final class ClaimResolver {
  private final Map<ConfigId, ResourceClaim> held;
  private final Map<ConfigId, ResourceClaim> granted;
  private final Map<ConfigId, ResourceClaim> admitted = new LinkedHashMap<>();
  private final Map<ConfigId, Conflict> conflicts = new HashMap<>();

  /** Both maps are in order of precedence. */
  ClaimResolver(Map<ConfigId, ResourceClaim> held, Map<ConfigId, ResourceClaim> requested) {
    this.held = held;
    this.granted = new LinkedHashMap<>(requested);
    // An instance whose request is refused keeps its old claim, which may block another request.
    Set<ConfigId> losers;
    do {
      losers = tryTogether();
    } while (granted.keySet().removeAll(losers));
    // A request may have lost only to another that was then refused too, so try each again.
    boolean progress = true;
    while (progress) {
      progress = false;
      for (ResourceClaim request : requested.values()) {
        if (!granted.containsKey(request.id()) && admit(request)) {
          granted.put(request.id(), request);
          progress = true;
        }
      }
    }
  }

  boolean isGranted(ConfigId id) {
    return granted.containsKey(id);
  }

  /** Whether the instance may run at all, with its requested claim or its old one. */
  boolean mayRun(ConfigId id) {
    return admitted.containsKey(id);
  }

  Optional<Conflict> conflict(ConfigId id) {
    return Optional.ofNullable(conflicts.get(id));
  }

  private Set<ConfigId> tryTogether() {
    admitted.clear();
    conflicts.clear();
    for (ResourceClaim claim : held.values()) {
      if (!granted.containsKey(claim.id())) {
        admit(claim);
      }
    }
    List<ConfigId> losers = new ArrayList<>();
    for (ResourceClaim request : granted.values()) {
      if (!admit(request)) {
        losers.add(request.id());
      }
    }
    return Set.copyOf(losers);
  }

  private boolean admit(ResourceClaim claim) {
    for (ResourceClaim other : admitted.values()) {
      Optional<Conflict> conflict = claim.conflictWith(other);
      if (conflict.isPresent() && !other.id().equals(claim.id())) {
        conflicts.put(claim.id(), conflict.get());
        return false;
      }
    }
    conflicts.remove(claim.id());
    admitted.put(claim.id(), claim);
    return true;
  }
}
