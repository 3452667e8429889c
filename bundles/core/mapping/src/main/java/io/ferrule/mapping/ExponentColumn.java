package io.ferrule.mapping;

import io.ferrule.api.point.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the column {@code exponent}, once all of a table's rows are known. */
final class ExponentColumn {
  static final String TITLE = "exponent";

  /** What makers' lists have under this title: -1, 10^-2, x10, E-3, n/a, or a sentence. */
  private static final Pattern NO_NAME =
      Pattern.compile("(?i)[^\\p{L}]*([xe][^\\p{L}]*)?|n/?a|no|none|yes|.*\\s.*");

  private static final Pattern FILLER = Pattern.compile("[^\\p{L}\\p{N}]");

  private ExponentColumn() {}

  /**
   * The rows with their exponents.
   *
   * @param cells the column's text, for each row that has any, in the table's order
   * @param supported whether the driver applies exponents
   */
  static <A> List<DeviceRow<A>> link(
      List<DeviceRow<A>> rows, Map<DeviceRow<?>, String> cells, boolean supported) {
    if (cells.isEmpty()) {
      return rows;
    }
    Map<String, DeviceRow<A>> byName = new HashMap<>();
    Map<String, String> similar = new HashMap<>();
    for (DeviceRow<A> row : rows) {
      byName.put(row.name(), row);
      similar.putIfAbsent(simplified(row.name()), row.name());
    }
    boolean namesRows =
        cells.entrySet().stream()
            .anyMatch(cell -> isMeantAsName(cell.getValue(), cell.getKey(), similar));
    if (!namesRows) {
      cells
          .keySet()
          .iterator()
          .next()
          .warning("column exponent is ignored, as it names no row; for a fixed factor, use scale");
      return rows;
    }
    List<DeviceRow<A>> linked = new ArrayList<>();
    int reportedLine = 0;
    for (DeviceRow<A> row : rows) {
      String name = cells.get(row);
      if (name == null) {
        linked.add(row);
        continue;
      }
      DeviceRow<A> exponent = byName.get(name);
      String problem;
      if (!supported) {
        problem = "this driver cannot use an exponent; for a fixed factor, use scale";
      } else if (exponent == null) {
        problem = unknown(name, similar.get(simplified(name)));
      } else {
        problem = problem(row, exponent, cells.containsKey(exponent));
      }
      if (problem.isEmpty()) {
        linked.add(row.withExponent(name));
      } else if (reportedLine != row.line()) {
        reportedLine = row.line();
        row.error("column exponent: " + problem);
      }
    }
    linked.stream()
        .filter(row -> row.exponent().isPresent() && row.conversion().codec().isScaled())
        .findFirst()
        .ifPresent(
            row ->
                row.warning(
                    "scale and exponent are both applied; if they stand for the same factor, clear one of them"));
    return List.copyOf(linked);
  }

  /** Beside a scale, a name that no row has is a note on where that scale came from. */
  private static boolean isMeantAsName(String text, DeviceRow<?> row, Map<String, String> similar) {
    return (text.codePoints().anyMatch(Character::isLetter)
            && similar.containsKey(simplified(text)))
        || (!NO_NAME.matcher(text).matches() && !row.conversion().codec().isScaled());
  }

  private static String unknown(String name, @Nullable String similar) {
    return "no valid row is called "
        + BadInput.quote(name)
        + (similar == null
            ? "; expected the name of the row that holds the power of ten"
            : "; did you mean " + BadInput.quote(similar) + "?");
  }

  /** Why the row cannot have that exponent; empty if it can. */
  private static String problem(DeviceRow<?> row, DeviceRow<?> exponent, boolean chained) {
    String named = BadInput.quote(exponent.name());
    if (row.equals(exponent)) {
      return "a row cannot be its own exponent";
    } else if (!isNumber(row) || row.conversion().codec().hasOffset()) {
      return "it is for numbers, and cannot go with states or an offset";
    } else if (row.access().writable()) {
      return "the exponent could change just before a write, so set access to r;"
          + " to write, use a row with a fixed scale";
    } else if (chained) {
      return named + " has an exponent of its own";
    } else if (!isNumber(exponent) || !exponent.access().readable()) {
      return named + " must be a number that can be read, without states";
    }
    return "";
  }

  private static boolean isNumber(DeviceRow<?> row) {
    ValueType type = row.conversion().valueType();
    return (type == ValueType.INTEGER || type == ValueType.REAL)
        && row.conversion().codec().states().isEmpty();
  }

  private static String simplified(String name) {
    return FILLER.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
