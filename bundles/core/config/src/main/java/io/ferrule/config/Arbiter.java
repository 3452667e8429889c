package io.ferrule.config;

import io.ferrule.config.Claim.Clash;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides between claims. What an instance holds goes before what another one wishes for; and
 * wishes that only work together, as when two ports trade devices, are granted together.
 */
final class Arbiter {
  private final Map<Id, Claim> held;
  private final Map<Id, Claim> granted;
  private final Map<Id, Claim> standing = new LinkedHashMap<>();
  private final Map<Id, Clash> clashes = new HashMap<>();

  /** Both maps are in order of precedence. */
  Arbiter(Map<Id, Claim> held, Map<Id, Claim> wished) {
    this.held = held;
    this.granted = new LinkedHashMap<>(wished);
    // One that is turned down falls back on what it holds, which may be in another's way.
    Set<Id> losers;
    do {
      losers = tryTogether();
    } while (granted.keySet().removeAll(losers));
    // And one may have lost only to a wish that then lost too.
    boolean progress = true;
    while (progress) {
      progress = false;
      for (Claim wish : wished.values()) {
        if (!granted.containsKey(wish.id()) && admit(wish)) {
          granted.put(wish.id(), wish);
          progress = true;
        }
      }
    }
  }

  boolean isGranted(Id id) {
    return granted.containsKey(id);
  }

  /** Whether it may run at all, as wished or as before. */
  boolean stands(Id id) {
    return standing.containsKey(id);
  }

  Optional<Clash> clash(Id id) {
    return Optional.ofNullable(clashes.get(id));
  }

  private Set<Id> tryTogether() {
    standing.clear();
    clashes.clear();
    for (Claim claim : held.values()) {
      if (!granted.containsKey(claim.id())) {
        admit(claim);
      }
    }
    List<Id> losers = new ArrayList<>();
    for (Claim wish : granted.values()) {
      if (!admit(wish)) {
        losers.add(wish.id());
      }
    }
    return Set.copyOf(losers);
  }

  private boolean admit(Claim claim) {
    for (Claim other : standing.values()) {
      Optional<Clash> clash = claim.against(other);
      if (clash.isPresent() && !other.id().equals(claim.id())) {
        clashes.put(claim.id(), clash.get());
        return false;
      }
    }
    clashes.remove(claim.id());
    standing.put(claim.id(), claim);
    return true;
  }
}
