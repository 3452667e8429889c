package io.ferrule.bacnet.server.catalog;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.StructuredView;
import io.ferrule.bacnet.server.numbering.DatabaseRevisions;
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

/** Collects the objects of one BACnet device. */
final class ServedDeviceBuilder {
  private final ObjectId id;
  private final String name;
  private final String description;
  private final @Nullable Address address;
  private final String field;
  private final ObjectNames names;
  private final Map<ObjectId, String> ports = new LinkedHashMap<>();
  private final Map<ObjectId, StructuredView> views = new LinkedHashMap<>();
  private final Map<ObjectId, PointObject> pointObjects = new LinkedHashMap<>();
  private final Map<String, List<ObjectId>> byDevice = new HashMap<>();

  ServedDeviceBuilder(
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
    names = new ObjectNames(delimiter);
    this.name = names.assign(name, id);
  }

  ObjectNames names() {
    return names;
  }

  void addPort(ObjectId port, String preferredName) {
    ports.put(port, names.assign(preferredName, port));
  }

  void add(PointObject pointObject) {
    pointObjects.put(pointObject.id(), pointObject);
    byDevice
        .computeIfAbsent(pointObject.device(), absent -> new ArrayList<>())
        .add(pointObject.id());
  }

  /** Adds a Structured View of the objects that were added so far for this field device. */
  void addView(int instance, String preferredName, String device) {
    ObjectId view = new ObjectId(StructuredView.TYPE, instance);
    views.put(
        view,
        new StructuredView(
            view,
            names.assign(preferredName, view),
            device,
            List.copyOf(byDevice.getOrDefault(device, List.of()))));
  }

  ServedDevice build(DatabaseRevisions revisions) {
    Stream<String> content =
        Stream.concat(
            new TreeMap<>(names.assigned()).entrySet().stream().map(Object::toString),
            pointObjects.values().stream()
                .map(
                    pointObject ->
                        pointObject.id()
                            + " "
                            + pointObject.point()
                            + " "
                            + pointObject.units()
                            + pointObject.states()));
    return new ServedDevice(
        id,
        name,
        description,
        address,
        field,
        revisions.of(id.instance(), content),
        Collections.unmodifiableMap(ports),
        Collections.unmodifiableMap(views),
        Collections.unmodifiableMap(pointObjects),
        Stream.of(Set.of(id), ports.keySet(), views.keySet(), pointObjects.keySet())
            .flatMap(Set::stream)
            .toList(),
        names.assigned());
  }
}
