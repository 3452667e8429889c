package io.ferrule.bacnet.server.numbering;

import io.ferrule.bacnet.encoding.ObjectId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Every instance that was ever given in one device, and to whom. An instance stays with its owner,
 * present or not, until the configuration names it for another.
 */
final class InstanceRegistry {
  private final Map<ObjectId, String> owners = new LinkedHashMap<>();
  private final Map<String, ObjectId> latest = new HashMap<>();
  private final Set<Integer> used = new HashSet<>();

  /** Gives this very object, and tells whose it was if it was another's. */
  Optional<String> claim(ObjectId id, String owner) {
    String former = owners.put(id, owner);
    if (former != null) {
      latest.remove(former, id);
    }
    latest.put(owner, id);
    used.add(id.instance());
    return Optional.ofNullable(former).filter(other -> !other.equals(owner));
  }

  /**
   * The owner's instance, which it keeps when its type changes, unless that would take another's.
   */
  Optional<ObjectId> lastInstanceOf(int type, String owner) {
    return Optional.ofNullable(latest.get(owner))
        .map(last -> new ObjectId(type, last.instance()))
        .filter(id -> owners.getOrDefault(id, owner).equals(owner));
  }

  /** Whether no object of any type has had this instance. */
  boolean isFree(int instance) {
    return !used.contains(instance);
  }

  /** Takes from another register what concerns no instance and no owner of this one. */
  void mergeUnused(InstanceRegistry other) {
    Set<Integer> instances = Set.copyOf(used);
    Set<String> known = Set.copyOf(latest.keySet());
    other.forEach(
        (id, owner) -> {
          if (!instances.contains(id.instance()) && !known.contains(owner)) {
            claim(id, owner);
          }
        });
  }

  /** In an order that {@link #claim} turns back into this register. */
  void forEach(BiConsumer<ObjectId, String> action) {
    owners.entrySet().stream()
        .sorted(Comparator.comparing(entry -> entry.getKey().equals(latest.get(entry.getValue()))))
        .forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
  }
}
