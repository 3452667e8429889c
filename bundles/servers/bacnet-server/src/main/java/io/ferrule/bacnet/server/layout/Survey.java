package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.bacnet.application.EngineeringUnits;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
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

/** Works out one layout from a selection and the points that there are now. Used once. */
final class Survey {
  /** A point that is to be an object. */
  private record Wish(
      String point, @Nullable PointInfo info, Target target, @Nullable ServerRow<Target> row) {}

  private final Selection selection;
  private final Points points;
  private final Numbers numbers;
  private final Naming paths;

  /** By scope; the gateway's own device sorts first. */
  private final Map<String, NodeDraft> drafts = new TreeMap<>();

  /** The port of each field device that is served. */
  private final Map<String, String> ports = new TreeMap<>();

  private final List<String> collisions = new ArrayList<>();
  private int leftOut;

  Survey(Selection selection, Points points, Numbers numbers) {
    this.selection = selection;
    this.points = points;
    this.numbers = numbers;
    paths = new Naming(selection.delimiter);
  }

  Layout layout(Revisions revisions) {
    List<Wish> wishes = wishes();
    ports.keySet().forEach(numbers::block);
    addDevices();
    wishes.stream().filter(wish -> wish.target.fixed()).forEach(this::claim);
    wishes.forEach(this::place);
    ports.forEach(this::addView);
    return new Layout(drafts.values().stream().map(draft -> draft.finish(revisions)).toList());
  }

  /** The field devices that are served. */
  Set<String> devices() {
    return ports.keySet();
  }

  /** The instances that the configuration has just taken from their owners, in words. */
  List<String> collisions() {
    return collisions;
  }

  /** How many points could be given no object. */
  int leftOut() {
    return leftOut;
  }

  private List<Wish> wishes() {
    List<Wish> wishes = new ArrayList<>();
    Set<String> listed = new HashSet<>();
    for (ServerRow<Target> row : selection.rows) {
      wishes.add(new Wish(row.point(), points.info(row.point()).orElse(null), row.address(), row));
      listed.add(row.point());
      ports.computeIfAbsent(Selection.deviceOf(row.point()), points::portOf);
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
          wishes.add(
              new Wish(
                  point,
                  info,
                  new Target(PointType.of(info, selection.writable), Target.ANY),
                  null));
        }
      }
    }
    leftOut = Math.max(0, wishes.size() - Selection.MOST_OBJECTS);
    return wishes.subList(0, wishes.size() - leftOut);
  }

  private void addDevices() {
    claimDevice("", selection.instance);
    NodeDraft gateway =
        new NodeDraft(
            new ObjectId(ObjectId.DEVICE, selection.instance),
            selection.name,
            selection.description,
            null,
            "",
            selection.delimiter);
    gateway.addPort(Node.LINK_PORT, "Network port");
    drafts.put("", gateway);
    if (selection.virtual) {
      gateway.addPort(Node.VIRTUAL_PORT, "Virtual network port");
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
    numbers
        .virtualDevice(device, selection.firstVirtual + block - 1)
        .map(
            id ->
                new NodeDraft(
                    id, paths.join(port, device), "", address, device, selection.delimiter))
        .ifPresent(
            draft -> {
              draft.addPort(Node.VIRTUAL_PORT, "Virtual network port");
              drafts.put(device, draft);
            });
  }

  private void claim(Wish wish) {
    numbers
        .claim(selection.scopeOf(wish.point), fixedId(wish.target), wish.point)
        .ifPresent(
            former ->
                collisions.add(
                    wish.target
                        + " was given to "
                        + former
                        + "; the table now gives it to "
                        + wish.point));
  }

  private void place(Wish wish) {
    String scope = selection.scopeOf(wish.point);
    NodeDraft draft = drafts.get(scope);
    Optional<ObjectId> id =
        wish.target.fixed()
            ? Optional.of(fixedId(wish.target))
            : numbers.object(scope, wish.target.type(), wish.point);
    if (draft == null || id.isEmpty()) {
      leftOut++;
    } else {
      draft.add(offer(wish, id.get(), draft.naming().give(name(wish), id.get())));
    }
  }

  private String name(Wish wish) {
    String device = Selection.deviceOf(wish.point);
    String group = Selection.statusOf(wish.point).isPresent() ? "comm" : "";
    return wish.target.label().isEmpty()
        ? paths.join(
            ports.getOrDefault(device, ""),
            device,
            group,
            wish.point.substring(device.length() + 1))
        : wish.target.label();
  }

  private Offer offer(Wish wish, ObjectId id, String name) {
    Target target = wish.target;
    PointInfo info = wish.info;
    ServerRow<Target> row = wish.row;
    String unit = target.unit().isEmpty() && info != null ? info.unit() : target.unit();
    Optional<Integer> units = EngineeringUnits.number(unit);
    String description =
        target.description().isEmpty() && info != null ? info.description() : target.description();
    return new Offer(
        id,
        target.type(),
        name,
        units.isPresent() || unit.isEmpty()
            ? description
            : (description + " [" + unit + "]").strip(),
        wish.point,
        info,
        writable(wish),
        row == null ? null : row.conversion(),
        row == null ? null : row.fallback().orElse(null),
        units.orElse(EngineeringUnits.NONE),
        states(wish),
        Objects.requireNonNullElse(target.increment(), selection.increment));
  }

  private boolean writable(Wish wish) {
    return !selection.readOnly
        && wish.info != null
        && wish.info.access().writable()
        && (wish.row == null || wish.row.access().writable());
  }

  /** A point's own texts would be wrong for a row that shifts its numbers. */
  private static List<String> states(Wish wish) {
    boolean shifted =
        wish.row != null
            && !wish.row
                .conversion()
                .equals(Conversion.of(wish.row.conversion().type(), wish.row.conversion().order()));
    return wish.target.states().isEmpty()
            && wish.target.type().family() == PointType.Family.MULTI_STATE
            && wish.info != null
            && !shifted
        ? wish.info.states()
        : wish.target.states();
  }

  private void addView(String device, String port) {
    NodeDraft draft = drafts.get(selection.virtual ? device : "");
    if (draft != null && selection.virtual) {
      draft.addView(0, paths.join(port, device, "view"), device);
    } else if (draft != null) {
      numbers
          .block(device)
          .ifPresent(
              block -> draft.addView(block * Numbers.BLOCK, paths.join(port, device), device));
    }
  }

  private static ObjectId fixedId(Target target) {
    return new ObjectId(target.type().code(), target.instance());
  }
}
