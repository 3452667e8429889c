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
 * Every instance that was ever assigned in one device, and its owner. An instance stays with its
 * owner, even an absent one, until the configuration gives it to another.
 */
final class InstanceRegistry {
  private final Map<ObjectId, String> owners = new LinkedHashMap<>();
  private final Map<String, ObjectId> latest = new HashMap<>();
  private final Set<Integer> used = new HashSet<>();

  /**
   * Assigns this object to an owner, and returns the previous owner if that was a different one.
   */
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
   * The owner's last instance, with this type. Empty if it has none, or that object has another
   * owner.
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

  /** Adds the other registry's entries whose instance and owner are both unknown here. */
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

  /** Lists the entries in an order in which calls of {@link #claim} rebuild this registry. */
  void forEach(BiConsumer<ObjectId, String> action) {
    owners.entrySet().stream()
        .sorted(Comparator.comparing(entry -> entry.getKey().equals(latest.get(entry.getValue()))))
        .forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
  }
}
