package io.ferrule.console.setup;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.console.http.HttpStatusException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses a server's address and type for each point. All rows are read-only. */
final class ServerMap {
  private static final int AREA_SIZE = 0x10000;
  private static final Pattern NUMBER = Pattern.compile("[a-z]+(8|16|32|48|64)\\b");
  private static final Pattern TEXT = Pattern.compile("string\\((\\d{1,3})\\)");
  private static final Pattern UNSCALED = Pattern.compile("(u?int(?:16|32|64))(?: [A-D]{4})?");
  private static final int USUAL_TEXT_BYTES = 64;

  private ServerMap() {}

  record MapRow(String point, String address, String type, String description) {}

  /**
   * Rows after the highest address in use. A gap is never filled, because a master may still ask
   * there for a point that was removed.
   */
  static List<MapRow> modbus(
      String device, List<PointInfo> points, List<ServedPoint> served, int base)
      throws HttpStatusException {
    int register = firstFree("holding:", served, base);
    int bit = firstFree("discrete:", served, base);
    List<MapRow> rows = new ArrayList<>();
    for (PointInfo point : points) {
      String type = modbusType(point);
      String address;
      if (point.type() == ValueType.BOOL) {
        address = "discrete:" + bit++;
      } else {
        address = "holding:" + register;
        register += span(type);
      }
      if (Math.max(register, bit) > AREA_SIZE + base) {
        throw HttpStatusException.bad(
            "the map has no room for "
                + point.name()
                + " after its last address; use another unit");
      }
      rows.add(new MapRow(device + "/" + point.name(), address, type, point.unit()));
    }
    return rows;
  }

  /** The server gives each object an instance number, and keeps it. */
  static List<MapRow> bacnet(String device, List<PointInfo> points) {
    List<MapRow> rows = new ArrayList<>();
    for (PointInfo point : points) {
      String name = device + "/" + point.name();
      rows.add(
          switch (point.type()) {
            case BOOL -> new MapRow(name, "BI", "bool", "");
            case TEXT -> new MapRow(name, "CSV", textType(point), "");
            case INTEGER, REAL ->
                point.states().isEmpty()
                    ? new MapRow(name, "AI", "float32", "")
                    : new MapRow(name, "MSI", "uint16", "");
          });
    }
    return rows;
  }

  private static int firstFree(String area, List<ServedPoint> served, int base) {
    return served.stream()
        .filter(row -> row.address().startsWith(area))
        .mapToInt(
            row -> Integer.parseInt(row.address().substring(area.length())) + span(row.encoding()))
        .max()
        .orElse(base);
  }

  /** A whole number stays one, since a float would round a counter. */
  private static String modbusType(PointInfo point) {
    Matcher unscaled = UNSCALED.matcher(point.encoding());
    Matcher number = NUMBER.matcher(point.encoding());
    int bits = number.lookingAt() ? Integer.parseInt(number.group(1)) : 0;
    return switch (point.type()) {
      case BOOL -> "bool";
      case TEXT -> textType(point);
      case REAL -> bits > Integer.SIZE ? "float64" : "float32";
      case INTEGER -> {
        if (unscaled.matches()) {
          yield unscaled.group(1);
        }
        yield bits == Byte.SIZE || bits == Short.SIZE ? "int32" : "int64";
      }
    };
  }

  private static String textType(PointInfo point) {
    Matcher text = TEXT.matcher(point.encoding());
    return text.lookingAt() ? text.group() : "string(" + USUAL_TEXT_BYTES + ")";
  }

  /** The addresses that a value takes, from the type at the start of its encoding. */
  private static int span(String encoding) {
    Matcher text = TEXT.matcher(encoding);
    if (text.lookingAt()) {
      return (Integer.parseInt(text.group(1)) + 1) / 2;
    }
    Matcher number = NUMBER.matcher(encoding);
    return number.lookingAt() ? Math.max(1, Integer.parseInt(number.group(1)) / Short.SIZE) : 1;
  }
}
