package io.ferrule.runtime.option;

import io.ferrule.runtime.host.CommandException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An option or parameter that a profile or a bundle declares, and the rules for its values.
 *
 * @param name {@code --units} for an option, {@code PORT} for a parameter
 * @param needs the names of the options that must be given with this one
 */
public record DeclaredOption(
    String name,
    String label,
    String help,
    OptionType type,
    ValueCount count,
    boolean required,
    List<String> defaults,
    Optional<IntegerRange> range,
    List<String> choices,
    List<String> needs) {
  private static final Pattern NAME = Pattern.compile("--[a-z][a-z0-9-]*|[A-Z][A-Z0-9_]*");
  private static final Pattern RANGE = Pattern.compile("([0-9]{1,9})-([0-9]{1,9})");
  private static final Set<String> LAUNCHER_OPTIONS = Set.of("--home", "--help", "--version");
  private static final Set<String> KEYS =
      Set.of("label", "help", "type", "values", "required", "default", "range", "choices", "needs");

  /** What a value is. */
  public enum OptionType {
    TEXT,
    INTEGER,
    /** The option takes no value. It is {@code true} if it is given. */
    FLAG,
    /** What a port's key {@code device} takes. */
    DEVICE,
    /** The name of a port of the running gateway, or a device to open without a gateway. */
    PORT
  }

  /** How many values may be given. */
  public enum ValueCount {
    ONE,
    /** Several different ones, with commas between them. */
    LIST,
    /** The option may be repeated, and a comma is part of its value. */
    REPEATED
  }

  /** The lowest and highest integer allowed. */
  public record IntegerRange(int min, int max) {}

  /** Reads one option from each section. The caller reads {@code otherKeys} itself. */
  public static List<DeclaredOption> parseAll(List<IniSection> sections, Set<String> otherKeys)
      throws CommandException {
    Set<String> keys = new HashSet<>(KEYS);
    keys.addAll(otherKeys);
    List<String> names = sections.stream().map(IniSection::name).toList();
    Set<String> seen = new HashSet<>();
    List<DeclaredOption> options = new ArrayList<>();
    for (IniSection section : sections) {
      section.allowOnly(keys);
      DeclaredOption option = parse(section);
      if (!seen.add(option.key())) {
        throw section.error(option.name() + " is there twice");
      }
      if (!names.containsAll(option.needs())) {
        throw section.error("needs", "expected some of " + String.join(", ", names));
      }
      options.add(option);
    }
    return options;
  }

  private static DeclaredOption parse(IniSection section) throws CommandException {
    String name = section.name();
    if (!NAME.matcher(name).matches()) {
      throw section.error("expected an option such as [--units], or a parameter such as [PORT]");
    }
    if (LAUNCHER_OPTIONS.contains(name)) {
      throw section.error(name + " belongs to the launcher; choose another name");
    }
    OptionType type = section.choice("type", List.of(OptionType.values()));
    ValueCount count = section.choice("values", List.of(ValueCount.values()));
    if (type == OptionType.FLAG && (count != ValueCount.ONE || !name.startsWith("--"))) {
      throw section.error("type", "a flag is an option that is given once");
    }
    DeclaredOption option =
        new DeclaredOption(
            name,
            section.value("label").orElse(name.replaceFirst("^--", "").toUpperCase(Locale.ROOT)),
            section.value("help").orElse(""),
            type,
            count,
            section.choice("required", List.of(false, true)),
            count == ValueCount.LIST ? section.list("default") : section.values("default"),
            range(section, type),
            section.list("choices"),
            section.list("needs"));
    try {
      option.check(option.defaults());
    } catch (CommandException e) {
      throw section.error("default", CommandException.explain(e));
    }
    return option;
  }

  private static Optional<IntegerRange> range(IniSection section, OptionType type)
      throws CommandException {
    Optional<String> text = section.value("range");
    if (text.isEmpty()) {
      return Optional.empty();
    }
    Matcher ends = RANGE.matcher(text.get());
    if (type != OptionType.INTEGER || !ends.matches()) {
      throw section.error("range", "expected MIN-MAX, together with type = integer");
    }
    return Optional.of(
        new IntegerRange(Integer.parseInt(ends.group(1)), Integer.parseInt(ends.group(2))));
  }

  public boolean isParameter() {
    return !name.startsWith("--");
  }

  /** The name in lower case, without the leading dashes. */
  public String key() {
    return name.replaceFirst("^--", "").toLowerCase(Locale.ROOT);
  }

  /** The error for a value that is missing or unusable. */
  public CommandException missing() {
    return new CommandException(
        type == OptionType.DEVICE
            ? name + " needs a device: /dev/ttyUSB0, COM3, tcp://HOST:PORT or listen://ADDRESS:PORT"
            : "%s needs a value (%s). %s".formatted(name, label, help).strip());
  }

  void check(List<String> values) throws CommandException {
    if (count == ValueCount.ONE && values.size() > 1) {
      throw new CommandException(name + " takes one value");
    }
    Set<String> seen = new HashSet<>();
    for (String value : values) {
      if (type == OptionType.INTEGER) {
        checkInteger(value);
      }
      if (!choices.isEmpty() && !choices.contains(value)) {
        throw new CommandException(
            name + ": " + value + " is not one of " + String.join(", ", choices));
      }
      if (count == ValueCount.LIST && !seen.add(value)) {
        throw new CommandException(name + ": " + value + " is there twice");
      }
    }
  }

  private void checkInteger(String value) throws CommandException {
    int number;
    try {
      number = Integer.parseInt(value);
    } catch (NumberFormatException e) {
      throw new CommandException(name + ": " + value + " is not a whole number");
    }
    if (range.isPresent() && (number < range.get().min() || number > range.get().max())) {
      throw new CommandException(
          name + ": " + value + " is not from " + range.get().min() + " to " + range.get().max());
    }
  }
}
