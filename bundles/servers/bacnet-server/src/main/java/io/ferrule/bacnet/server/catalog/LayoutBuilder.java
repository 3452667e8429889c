package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.bacnet.application.EngineeringUnits;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.PointPaths;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.numbering.DatabaseRevisions;
import io.ferrule.bacnet.server.numbering.InstanceAllocator;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.ServerRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds one layout from a selection and the current points. Use each builder once. */
final class LayoutBuilder {
  /** A point that is to be an object. */
  private record SelectedPoint(
      String point,
      @Nullable PointInfo info,
      ObjectDefinition target,
      @Nullable ServerRow<ObjectDefinition> row) {}

  private final ObjectSelection selection;
  private final Points points;
  private final InstanceAllocator numbers;
  private final ObjectNames paths;

  /** By scope; the gateway's own device sorts first. */
  private final Map<String, ServedDeviceBuilder> builders = new TreeMap<>();

  /** The port of each field device that is served. */
  private final Map<String, String> ports = new TreeMap<>();

  private final List<String> collisions = new ArrayList<>();
  private int leftOut;

  LayoutBuilder(ObjectSelection selection, Points points, InstanceAllocator numbers) {
    this.selection = selection;
    this.points = points;
    this.numbers = numbers;
    paths = new ObjectNames(selection.delimiter);
  }

  ServerLayout build(DatabaseRevisions revisions) {
    List<SelectedPoint> selectedPoints = selectPoints();
    ports.keySet().forEach(numbers::block);
    addDevices();
    selectedPoints.stream().filter(selected -> selected.target.fixed()).forEach(this::claim);
    selectedPoints.forEach(this::place);
    ports.forEach(this::addView);
    return new ServerLayout(
        builders.values().stream().map(builder -> builder.build(revisions)).toList());
  }

  /** The field devices that are served. */
  Set<String> devices() {
    return ports.keySet();
  }

  /** A message for each instance that the configuration has just moved to another owner. */
  List<String> collisions() {
    return collisions;
  }

  /** How many points could be given no object. */
  int leftOut() {
    return leftOut;
  }

  private List<SelectedPoint> selectPoints() {
    List<SelectedPoint> selectedPoints = new ArrayList<>();
    Set<String> listed = new HashSet<>();
    for (ServerRow<ObjectDefinition> row : selection.rows) {
      selectedPoints.add(
          new SelectedPoint(
              row.point(), points.info(row.point()).orElse(null), row.address(), row));
      listed.add(row.point());
      if (row.constant().isEmpty()) {
        ports.computeIfAbsent(PointPaths.deviceOf(row.point()), points::portOf);
      }
    }
    if (selection.everyPoint) {
      points.devices().forEach(device -> ports.computeIfAbsent(device, points::portOf));
    }
    for (String device : ports.keySet()) {
      List<PointInfo> own = selection.everyPoint ? points.pointsOf(device) : List.of();
      for (PointInfo info :
          Stream.concat(own.stream(), Arrays.stream(StatusPoint.values()).map(StatusPoint::info))
              .toList()) {
        String point = device + "/" + info.name();
        if (listed.add(point)) {
          selectedPoints.add(
              new SelectedPoint(
                  point,
                  info,
                  new ObjectDefinition(
                      PointObjectType.of(info, selection.writable),
                      ObjectDefinition.ANY,
                      selection.commandableValues && info.access() == Access.READ_WRITE),
                  null));
        }
      }
    }
    leftOut = Math.max(0, selectedPoints.size() - ObjectSelection.MAX_OBJECTS);
    return selectedPoints.subList(0, selectedPoints.size() - leftOut);
  }

  private void addDevices() {
    claimDevice("", selection.instance);
    ServedDeviceBuilder gateway =
        new ServedDeviceBuilder(
            new ObjectId(ObjectId.DEVICE, selection.instance),
            selection.name,
            selection.description,
            null,
            "",
            selection.delimiter);
    gateway.addPort(ServedDevice.LINK_PORT, "Network port");
    builders.put("", gateway);
    if (selection.virtual) {
      gateway.addPort(ServedDevice.VIRTUAL_PORT, "Virtual network port");
      selection.virtualInstances.forEach(this::claimDevice);
      ports.forEach(
          (device, port) ->
              numbers.block(device).ifPresent(block -> addVirtual(device, port, block)));
    }
  }

  private void claimDevice(String device, int instance) {
    numbers
        .claimDevice(instance, device)
        .ifPresent(
            former ->
                collisions.add(
                    "device instance "
                        + instance
                        + " was given to "
                        + orGateway(former)
                        + "; the configuration now gives it to "
                        + orGateway(device)));
  }

  private static String orGateway(String device) {
    return device.isEmpty() ? "the gateway itself" : device;
  }

  private void addVirtual(String device, String port, int block) {
    Address address = new Address(selection.network, new Encoder().word(block).done());
    String name = selection.virtualNames.getOrDefault(device, paths.join(port, device));
    numbers
        .virtualDevice(device, selection.firstVirtual + block - 1)
        .map(id -> new ServedDeviceBuilder(id, name, "", address, device, selection.delimiter))
        .ifPresent(
            builder -> {
              builder.addPort(ServedDevice.VIRTUAL_PORT, "Virtual network port");
              builders.put(device, builder);
            });
  }

  private void claim(SelectedPoint selected) {
    numbers
        .claim(selection.scopeOf(selected.point), fixedId(selected.target), selected.point)
        .ifPresent(
            former ->
                collisions.add(
                    selected.target
                        + " was given to "
                        + former
                        + "; the table now gives it to "
                        + selected.point));
  }

  private void place(SelectedPoint selected) {
    String scope = selection.scopeOf(selected.point);
    ServedDeviceBuilder builder = builders.get(scope);
    Optional<ObjectId> id =
        selected.target.fixed()
            ? Optional.of(fixedId(selected.target))
            : numbers.object(scope, selected.target.type(), selected.point);
    if (builder == null || id.isEmpty()) {
      leftOut++;
    } else {
      builder.add(
          pointObject(selected, id.get(), builder.names().assign(name(selected), id.get())));
    }
  }

  private String name(SelectedPoint selected) {
    String device = PointPaths.deviceOf(selected.point);
    String group = PointPaths.statusOf(selected.point).isPresent() ? "comm" : "";
    return selected.target.label().isEmpty()
        ? paths.join(
            ports.getOrDefault(device, ""),
            device,
            group,
            selected.point.substring(device.length() + 1))
        : selected.target.label();
  }

  private PointObject pointObject(SelectedPoint selected, ObjectId id, String name) {
    ObjectDefinition target = selected.target;
    PointInfo info = selected.info;
    ServerRow<ObjectDefinition> row = selected.row;
    String unit = target.unit().isEmpty() && info != null ? info.unit() : target.unit();
    Optional<Integer> units = EngineeringUnits.number(unit);
    String description =
        target.description().isEmpty() && info != null ? info.description() : target.description();
    return new PointObject(
        id,
        target.type(),
        name,
        units.isPresent() || unit.isEmpty()
            ? description
            : (description + " [" + unit + "]").strip(),
        selected.point,
        info,
        writable(selected),
        target.commandable(),
        row == null ? null : row.conversion(),
        row == null ? null : row.fallback().orElse(null),
        units.orElse(EngineeringUnits.NONE),
        states(selected),
        Objects.requireNonNullElse(target.increment(), selection.increment));
  }

  private boolean writable(SelectedPoint selected) {
    return !selection.readOnly
        && selected.info != null
        && selected.info.access().writable()
        && (selected.row == null || selected.row.access().writable());
  }

  /** A point's own texts would be wrong for a row that shifts its numbers. */
  private static List<String> states(SelectedPoint selected) {
    boolean shifted =
        selected.row != null
            && !selected
                .row
                .conversion()
                .equals(
                    Conversion.of(
                        selected.row.conversion().type(), selected.row.conversion().order()));
    return selected.target.states().isEmpty()
            && selected.target.type().family() == PointObjectType.ValueFamily.MULTI_STATE
            && selected.info != null
            && !shifted
        ? selected.info.states()
        : selected.target.states();
  }

  private void addView(String device, String port) {
    ServedDeviceBuilder builder = builders.get(selection.virtual ? device : "");
    if (builder != null && selection.virtual) {
      builder.addView(0, paths.join(port, device, "view"), device);
    } else if (builder != null) {
      numbers
          .block(device)
          .ifPresent(
              block ->
                  builder.addView(
                      block * InstanceAllocator.BLOCK, paths.join(port, device), device));
    }
  }

  private static ObjectId fixedId(ObjectDefinition target) {
    return new ObjectId(target.type().code(), target.instance());
  }
}
