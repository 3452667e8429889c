package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.point.Value;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.ServerRow;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The columns {@code commandable} and {@code default}. */
final class CommandColumns {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?[0-9]{1,15}([.,][0-9]{1,15})?([eE][+-]?[0-9]{1,2})?");

  /** 1,500 may be 1.5 or 1500, and so may 1.500. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}");

  private CommandColumns() {}

  /** A default makes a value object commandable. */
  static boolean commandable(PointObjectType type, Cells cells, boolean hasDefault)
      throws BadInput {
    boolean output = type.role() == PointObjectType.ObjectRole.OUTPUT;
    boolean commandable =
        cells.optional("commandable", Parsers.flag()).orElse(output || hasDefault);
    if (commandable && type.role() == PointObjectType.ObjectRole.INPUT) {
      throw cells.fault(
          hasDefault ? "default" : "commandable",
          type + " has no priorities; leave it empty, or use an output or value object");
    } else if (!commandable && (output || hasDefault)) {
      throw cells.fault(
          "commandable",
          (output ? "an output" : "an object with a default")
              + " always has priorities; leave it empty");
    }
    return commandable;
  }

  static Value relinquishDefault(PointObjectType type, List<String> states, String text)
      throws BadInput {
    return switch (type.family()) {
      case TEXT -> Value.of(text);
      case BINARY ->
          Value.of(states.contains(text) ? states.indexOf(text) == 1 : Parsers.flag().parse(text));
      case ANALOG, MULTI_STATE -> number(text);
    };
  }

  /** The rows' defaults by point. Reports those that do not fit their row, or differ. */
  static Map<String, Value> defaults(List<ServerRow<ObjectDefinition>> rows) {
    Map<String, ServerRow<ObjectDefinition>> first = new HashMap<>();
    Map<String, Value> defaults = new TreeMap<>();
    for (ServerRow<ObjectDefinition> row : rows) {
      Value value = row.address().relinquishDefault();
      if (value != null && !row.access().writable()) {
        row.warning("column default has no effect, as access is r");
      } else if (value != null) {
        checkFits(row, value);
        ServerRow<ObjectDefinition> other = first.computeIfAbsent(row.point(), absent -> row);
        if (!defaults.computeIfAbsent(row.point(), absent -> value).equals(value)) {
          row.error(
              row.point()
                  + " has another default in line "
                  + other.line()
                  + "; a point has only one");
        }
      }
    }
    return Collections.unmodifiableMap(defaults);
  }

  private static void checkFits(ServerRow<ObjectDefinition> row, Value value) {
    try {
      Value shown = row.conversion().toRaw(value);
      int states =
          row.address().states().isEmpty() ? Integer.MAX_VALUE : row.address().states().size();
      if (row.address().type().family() == PointObjectType.ValueFamily.MULTI_STATE
          && shown
              .number()
              .filter(state -> state.signum() > 0 && state.doubleValue() <= states)
              .isEmpty()) {
        throw new BadInput(value + " would be state " + shown + ", which the object does not have");
      }
    } catch (BadInput bad) {
      row.error("column default: " + bad.getMessage());
    }
  }

  private static Value number(String text) throws BadInput {
    if (!NUMBER.matcher(text).matches()) {
      throw BadInput.expected("a number such as 10 or -2.5", text);
    } else if (AMBIGUOUS.matcher(text).matches()) {
      throw new BadInput(
          BadInput.quote(text)
              + " could be a fraction or thousands; write "
              + text
              + "0 or "
              + text.replaceAll("[.,]", ""));
    }
    double number = Double.parseDouble(text.replace(',', '.'));
    return number == (long) number ? Value.of((long) number) : Value.of(number);
  }
}
