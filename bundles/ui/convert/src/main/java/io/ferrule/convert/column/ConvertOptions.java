package io.ferrule.convert.column;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Order;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Area;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The user's answers, from arguments of the form {@code key=value}. */
public final class ConvertOptions {
  /** How a sheet's numbers count. */
  public enum Numbering {
    WIRE,
    ONE_BASED,
    REFERENCES
  }

  /** What a factor does to the raw value. */
  public enum FactorMeaning {
    MULTIPLIES,
    DIVIDES,
    POWER_OF_TEN
  }

  /**
   * The type that the user gave for one of the sheet's.
   *
   * @param type empty to leave its rows out
   */
  public record ChosenType(Optional<DataType> type, Optional<Order> order) {}

  private final Map<String, String> single = new HashMap<>();
  private final Map<String, ChosenType> types = new HashMap<>();
  private final Map<String, ColumnRole> columns = new LinkedHashMap<>();

  public ConvertOptions(List<String> arguments) throws BadInput {
    for (String argument : arguments) {
      int equals = argument.indexOf('=');
      String key = equals < 0 ? argument : argument.substring(0, equals);
      try {
        add(key, argument.substring(equals + 1).strip());
      } catch (BadInput bad) {
        throw new BadInput("--" + key + ": " + bad.getMessage());
      }
    }
  }

  private void add(String key, String value) throws BadInput {
    int last = value.lastIndexOf('=');
    String theirs = value.substring(0, Math.max(0, last));
    String ours = value.substring(last + 1).strip();
    if (last < 0 && (key.equals("type") || key.equals("column"))) {
      throw BadInput.expected(key.equals("type") ? "THEIRS=OURS" : "TITLE=ROLE", value);
    }
    switch (key) {
      case "type" -> types.put(comparable(theirs.isBlank() ? "blank" : theirs), chosenType(ours));
      case "column" ->
          columns.put(comparable(theirs), Parsers.choice(ColumnRole.class).parse(ours));
      case "addresses" -> single.put(key, Parsers.choice(Numbering.class).parse(value).name());
      case "area" -> single.put(key, Parsers.choice(Area.class).parse(value).name());
      case "factor" -> single.put(key, Parsers.choice(FactorMeaning.class).parse(value).name());
      case "order" -> single.put(key, Order.parse(value).name());
      case "start" -> single.put(key, Parsers.integer(-500_000, 65_535).parse(value).toString());
      case "writable" -> single.put(key, Parsers.flag().parse(value).toString());
      case "decimal" -> single.put(key, oneOf(value, "point", "comma"));
      case "first-byte" -> single.put(key, oneOf(value, "low", "high"));
      case "sheet", "unit" -> single.put(key, value);
      default -> throw new BadInput("there is no such option");
    }
  }

  private static ChosenType chosenType(String text) throws BadInput {
    if (text.equalsIgnoreCase("ignore")) {
      return new ChosenType(Optional.empty(), Optional.empty());
    }
    String[] parts = text.split(":", 2);
    return new ChosenType(
        Optional.of(DataType.parse(parts[0])),
        parts.length == 1 ? Optional.empty() : Optional.of(Order.parse(parts[1])));
  }

  private static String oneOf(String value, String one, String other) throws BadInput {
    if (!value.equals(one) && !value.equals(other)) {
      throw BadInput.expected(one + " or " + other, value);
    }
    return value;
  }

  /** Titles, types and sheet names are compared without case and spaces. */
  public static String comparable(String text) {
    return text.toLowerCase(Locale.ROOT).replace(" ", "");
  }

  /** The value of an option that has no method of its own. */
  public Optional<String> text(String key) {
    return Optional.ofNullable(single.get(key));
  }

  public Optional<Numbering> numbering() {
    return text("addresses").map(Numbering::valueOf);
  }

  public Optional<Area> area() {
    return text("area").map(Area::valueOf);
  }

  public Optional<FactorMeaning> factor() {
    return text("factor").map(FactorMeaning::valueOf);
  }

  public Optional<Order> order() {
    return text("order").map(Order::valueOf);
  }

  public Optional<Integer> start() {
    return text("start").map(Integer::valueOf);
  }

  public boolean writable() {
    return Boolean.parseBoolean(single.get("writable"));
  }

  public Optional<ChosenType> type(String theirs) {
    return Optional.ofNullable(types.get(comparable(theirs)));
  }

  Optional<ColumnRole> role(String title) {
    return Optional.ofNullable(columns.get(comparable(title)));
  }

  /** The titles in {@code --column}, as {@link #comparable} gives them. */
  Set<String> namedColumns() {
    return columns.keySet();
  }
}
