package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.PointPaths;
import io.ferrule.bacnet.server.numbering.ImportedInstances;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parser;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.ServerRow;
import io.ferrule.mapping.ServerTable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/** The keys and the table that decide which devices and objects a server has. */
public final class ObjectSelection {
  static final int MAX_OBJECTS = 50_000;

  private static final int LAST_NETWORK = 0xFFFE;

  /** How field devices appear. */
  enum DeviceMode {
    SINGLE,
    VIRTUAL
  }

  /** What becomes of the points that a table leaves out. */
  enum UnlistedPoints {
    HIDE,
    SERVE
  }

  /** The type of object for a point that can be read and written. */
  enum WritableType {
    OUTPUT,
    VALUE,

    /** A value object with priority slots. */
    COMMANDABLE
  }

  final int instance;
  final String name;
  final String description;
  final String delimiter;
  final boolean virtual;
  final int network;
  final int firstVirtual;
  final Map<String, Integer> virtualInstances;
  final Map<String, String> virtualNames;
  final boolean everyPoint;
  final PointObjectType.ObjectRole writable;
  final boolean commandableValues;
  final boolean readOnly;
  final float increment;
  final List<ServerRow<ObjectDefinition>> rows;
  final ImportedInstances imported;
  private final Map<String, Value> defaults;

  /** Reads every key and the table, and reports their errors. */
  public ObjectSelection(Settings settings) {
    imported = ImportedInstances.read(settings);
    Keys keys = new Keys(settings);
    Parser<Integer> anInstance = Parsers.integer(0, ObjectDefinitionSyntax.LAST_INSTANCE);
    keys.required(
        "instance",
        "a device instance from 0 to "
            + ObjectDefinitionSyntax.LAST_INSTANCE
            + " that is unique on the site");
    instance = keys.optional("instance", anInstance).orElse(0);
    name = keys.optional("device.name", ObjectNames::printable).orElse("Ferrule " + instance);
    description = keys.optional("description", ObjectNames::printable).orElse("");
    delimiter = keys.get("delimiter", "|", ObjectSelection::delimiter);
    virtual = keys.choice("mode", DeviceMode.SINGLE) == DeviceMode.VIRTUAL;
    network =
        keys.optional("virtual.network", Parsers.integer(1, LAST_NETWORK))
            .orElse(40_000 + instance % 25_000);
    firstVirtual = keys.optional("virtual.first", anInstance).orElse(instance + 1);
    virtualInstances =
        keys.optional("virtual.instances", text -> instances(text, instance)).orElse(Map.of());
    virtualNames = keys.optional("virtual.names", text -> names(text, name)).orElse(Map.of());
    boolean tabled = !settings.get("table", "").isEmpty();
    everyPoint = keys.choice("unlisted", UnlistedPoints.HIDE) == UnlistedPoints.SERVE || !tabled;
    WritableType writableType = keys.choice("writable", WritableType.OUTPUT);
    commandableValues = writableType == WritableType.COMMANDABLE;
    writable =
        writableType == WritableType.OUTPUT
            ? PointObjectType.ObjectRole.OUTPUT
            : PointObjectType.ObjectRole.VALUE;
    readOnly = keys.flag("read.only", false);
    increment = keys.get("cov.increment", "0", ObjectDefinitionSyntax::increment);
    if (!settings.get("default.device", "").isEmpty() && !tabled) {
      settings.warning("default.device", "has no effect without a table");
    }
    rows = tabled ? ServerTable.read(settings, new ObjectDefinitionSyntax()) : List.of();
    checkRows();
    defaults = CommandColumns.defaults(rows);
  }

  /** The table's relinquish defaults, by point. A read-only server causes no write, so has none. */
  public Map<String, Value> relinquishDefaults() {
    return readOnly ? Map.of() : defaults;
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

  /** The field device whose virtual device holds a point's objects; empty for the gateway's own. */
  String scopeOf(String point) {
    return virtual && PointPaths.statusOf(point).isEmpty() ? PointPaths.deviceOf(point) : "";
  }

  private void checkRows() {
    Map<List<String>, ServerRow<ObjectDefinition>> byAddress = new HashMap<>();
    Map<List<String>, ServerRow<ObjectDefinition>> byLabel = new HashMap<>();
    Map<String, ServerRow<ObjectDefinition>> byPoint = new HashMap<>();
    for (ServerRow<ObjectDefinition> row : rows) {
      ObjectDefinition definition = row.address();
      if (row.constant().isPresent() && !definition.fixed()) {
        row.error("a constant needs an address with an instance, such as " + definition + ":1");
        continue;
      }
      String scope = scopeOf(row.point());
      ServerRow<ObjectDefinition> other =
          definition.fixed()
              ? byAddress.putIfAbsent(List.of(scope, definition.toString()), row)
              : null;
      if (other != null) {
        row.error(
            definition
                + " is taken by "
                + (other.constant().isPresent() ? "a constant" : other.point())
                + " in line "
                + other.line());
      }
      other =
          definition.label().isEmpty()
              ? null
              : byLabel.putIfAbsent(List.of(scope, definition.label()), row);
      if (other != null) {
        row.error(
            "the label "
                + BadInput.quote(definition.label())
                + " is taken by line "
                + other.line());
      }
      other = byPoint.putIfAbsent(row.point(), row);
      if (other != null && !(definition.fixed() && other.address().fixed())) {
        row.error(
            row.point()
                + " is also in line "
                + other.line()
                + ", so both addresses need an instance");
      }
      if (definition.commandable() && !row.access().writable()) {
        row.warning(definition + " will refuse commands, as its access is r");
      }
      if (row.release().isPresent()) {
        row.warning("column release has no effect: BACnet releases with NULL");
      }
    }
    if (rows.size() > MAX_OBJECTS) {
      rows.get(MAX_OBJECTS)
          .error("a server has at most " + MAX_OBJECTS + " objects; split the table");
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
          Parsers.integer(0, ObjectDefinitionSyntax.LAST_INSTANCE)
              .parse(pair.substring(colon + 1).strip());
      if (instance == own || instances.containsValue(instance)) {
        throw new BadInput("two devices cannot both be " + instance);
      }
      if (instances.put(pair.substring(0, colon).strip(), instance) != null) {
        throw new BadInput(BadInput.quote(pair.substring(0, colon).strip()) + " is named twice");
      }
    }
    return Collections.unmodifiableMap(instances);
  }

  private static Map<String, String> names(String text, String own) throws BadInput {
    Map<String, String> names = new TreeMap<>();
    for (String pair : text.split(",", -1)) {
      int colon = pair.indexOf(':');
      String device = pair.substring(0, Math.max(0, colon)).strip();
      if (device.isEmpty()) {
        throw BadInput.expected(
            "DEVICE:NAME, with commas between, such as meter:Main meter, chiller:Chiller 1",
            pair.strip());
      }
      String name = ObjectNames.printable(pair.substring(colon + 1).strip());
      if (name.equals(own) || names.containsValue(name)) {
        throw new BadInput("two devices cannot both be called " + BadInput.quote(name));
      }
      if (names.put(device, name) != null) {
        throw new BadInput(BadInput.quote(device) + " is named twice");
      }
    }
    return Collections.unmodifiableMap(names);
  }
}
