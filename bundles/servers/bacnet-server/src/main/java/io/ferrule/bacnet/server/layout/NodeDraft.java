package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One device, while its objects are gathered. */
final class NodeDraft {
  private final ObjectId id;
  private final String name;
  private final String description;
  private final @Nullable Address address;
  private final String field;
  private final Naming naming;
  private final Map<ObjectId, String> ports = new LinkedHashMap<>();
  private final Map<ObjectId, View> views = new LinkedHashMap<>();
  private final Map<ObjectId, Offer> offers = new LinkedHashMap<>();
  private final Map<String, List<ObjectId>> byDevice = new HashMap<>();

  NodeDraft(
      ObjectId id,
      String name,
      String description,
      @Nullable Address address,
      String field,
      String delimiter) {
    this.id = id;
    this.description = description;
    this.address = address;
    this.field = field;
    naming = new Naming(delimiter);
    this.name = naming.give(name, id);
  }

  Naming naming() {
    return naming;
  }

  void addPort(ObjectId port, String wish) {
    ports.put(port, naming.give(wish, port));
  }

  void add(Offer offer) {
    offers.put(offer.id(), offer);
    byDevice.computeIfAbsent(offer.device(), absent -> new ArrayList<>()).add(offer.id());
  }

  /** Its members are the device's objects so far. */
  void addView(int instance, String wish, String device) {
    ObjectId view = new ObjectId(View.TYPE, instance);
    views.put(
        view,
        new View(
            view,
            naming.give(wish, view),
            device,
            List.copyOf(byDevice.getOrDefault(device, List.of()))));
  }

  Node finish(Revisions revisions) {
    Stream<String> content =
        Stream.concat(
            new TreeMap<>(naming.given()).entrySet().stream().map(Object::toString),
            offers.values().stream()
                .map(
                    offer ->
                        offer.id() + " " + offer.point() + " " + offer.units() + offer.states()));
    return new Node(
        id,
        name,
        description,
        address,
        field,
        revisions.of(id.instance(), content),
        Collections.unmodifiableMap(ports),
        Collections.unmodifiableMap(views),
        Collections.unmodifiableMap(offers),
        Stream.of(Set.of(id), ports.keySet(), views.keySet(), offers.keySet())
            .flatMap(Set::stream)
            .toList(),
        naming.given());
  }
}
