package io.ferrule.bacnet.server.layout;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parser;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.ServerRow;
import io.ferrule.mapping.ServerTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The keys and the table that decide which devices and objects a server has. */
public final class Selection {
  static final int MOST_OBJECTS = 50_000;

  private static final int LAST_NETWORK = 0xFFFE;
  private static final Map<String, StatusPoint> STATUS_POINTS =
      Arrays.stream(StatusPoint.values())
          .collect(Collectors.toMap(point -> point.info().name(), point -> point));

  /** How field devices appear. */
  enum Mode {
    SINGLE,
    VIRTUAL
  }

  /** What becomes of the points that a table leaves out. */
  enum Unlisted {
    HIDE,
    SERVE
  }

  /** The type of object for a point that can be read and written. */
  enum Writable {
    OUTPUT,
    VALUE
  }

  final int instance;
  final String name;
  final String description;
  final String delimiter;
  final boolean virtual;
  final int network;
  final int firstVirtual;
  final Map<String, Integer> virtualInstances;
  final boolean everyPoint;
  final PointType.Role writable;
  final boolean readOnly;
  final float increment;
  final List<ServerRow<Target>> rows;
  final Seed seed;

  /** Asks for every key, and reports the faults. */
  public Selection(Settings settings) {
    seed = Seed.read(settings);
    Keys keys = new Keys(settings);
    Parser<Integer> anInstance = Parsers.integer(0, TargetSyntax.LAST_INSTANCE);
    keys.required(
        "instance",
        "a device instance from 0 to "
            + TargetSyntax.LAST_INSTANCE
            + " that is unique on the site");
    instance = keys.optional("instance", anInstance).orElse(0);
    name = keys.optional("device.name", Naming::printable).orElse("Ferrule " + instance);
    description = keys.optional("description", Naming::printable).orElse("");
    delimiter = keys.get("delimiter", "|", Selection::delimiter);
    virtual = keys.choice("mode", Mode.SINGLE) == Mode.VIRTUAL;
    network =
        keys.optional("virtual.network", Parsers.integer(1, LAST_NETWORK))
            .orElse(40_000 + instance % 25_000);
    firstVirtual = keys.optional("virtual.first", anInstance).orElse(instance + 1);
    virtualInstances =
        keys.optional("virtual.instances", text -> instances(text, instance)).orElse(Map.of());
    boolean tabled = !settings.get("table", "").isEmpty();
    everyPoint = keys.choice("unlisted", Unlisted.HIDE) == Unlisted.SERVE || !tabled;
    writable =
        keys.choice("writable", Writable.OUTPUT) == Writable.OUTPUT
            ? PointType.Role.OUTPUT
            : PointType.Role.VALUE;
    readOnly = keys.flag("read.only", false);
    increment = keys.get("cov.increment", "0", TargetSyntax::increment);
    if (!settings.get("default.device", "").isEmpty() && !tabled) {
      settings.warning("default.device", "has no effect without a table");
    }
    rows = tabled ? ServerTable.read(settings, new TargetSyntax()) : List.of();
    checkRows();
  }

  /** The number of the network that the virtual devices are on; empty in single mode. */
  public OptionalInt virtualNetwork() {
    return virtual ? OptionalInt.of(network) : OptionalInt.empty();
  }

  /** Whether every write is refused. */
  public boolean readOnly() {
    return readOnly;
  }

  public List<ServedPoint> served() {
    return rows.stream().map(ServerRow::served).toList();
  }

  static String deviceOf(String point) {
    return point.substring(0, point.indexOf('/'));
  }

  static Optional<StatusPoint> statusOf(String point) {
    String own = point.substring(point.indexOf('/') + 1);
    return Optional.ofNullable(STATUS_POINTS.get(own));
  }

  /** The field device whose virtual device holds a point's objects; empty for the gateway's own. */
  String scopeOf(String point) {
    return virtual && statusOf(point).isEmpty() ? deviceOf(point) : "";
  }

  private void checkRows() {
    Map<List<String>, ServerRow<Target>> byAddress = new HashMap<>();
    Map<List<String>, ServerRow<Target>> byLabel = new HashMap<>();
    Map<String, ServerRow<Target>> byPoint = new HashMap<>();
    for (ServerRow<Target> row : rows) {
      Target target = row.address();
      String scope = scopeOf(row.point());
      ServerRow<Target> other =
          target.fixed() ? byAddress.putIfAbsent(List.of(scope, target.toString()), row) : null;
      if (other != null) {
        row.error(target + " is taken by " + other.point() + " in line " + other.line());
      }
      other =
          target.label().isEmpty()
              ? null
              : byLabel.putIfAbsent(List.of(scope, target.label()), row);
      if (other != null) {
        row.error(
            "the label " + BadInput.quote(target.label()) + " is taken by line " + other.line());
      }
      other = byPoint.putIfAbsent(row.point(), row);
      if (other != null && !(target.fixed() && other.address().fixed())) {
        row.error(
            row.point()
                + " is also in line "
                + other.line()
                + ", so both addresses need an instance");
      }
      if (target.type().role() == PointType.Role.OUTPUT && !row.access().writable()) {
        row.warning(target + " will refuse commands, as its access is r");
      }
      if (row.release().isPresent()) {
        row.warning("column release has no effect: BACnet releases with NULL");
      }
    }
    if (rows.size() > MOST_OBJECTS) {
      rows.get(MOST_OBJECTS)
          .error("a server has at most " + MOST_OBJECTS + " objects; split the table");
    }
  }

  private static String delimiter(String text) throws BadInput {
    if (!text.matches("\\p{Punct}{1,3}")) {
      throw BadInput.expected("one to three punctuation marks, such as | or .", text);
    }
    return text;
  }

  private static Map<String, Integer> instances(String text, int own) throws BadInput {
    Map<String, Integer> instances = new TreeMap<>();
    for (String pair : text.split(",", -1)) {
      int colon = pair.lastIndexOf(':');
      if (colon < 0) {
        throw BadInput.expected(
            "DEVICE:INSTANCE, with commas between, such as meter:2001, chiller:2002", pair.strip());
      }
      int instance =
          Parsers.integer(0, TargetSyntax.LAST_INSTANCE).parse(pair.substring(colon + 1).strip());
      if (instance == own || instances.containsValue(instance)) {
        throw new BadInput("two devices cannot both be " + instance);
      }
      if (instances.put(pair.substring(0, colon).strip(), instance) != null) {
        throw new BadInput(BadInput.quote(pair.substring(0, colon).strip()) + " is named twice");
      }
    }
    return Collections.unmodifiableMap(instances);
  }
}
