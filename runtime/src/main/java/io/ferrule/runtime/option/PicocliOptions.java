package io.ferrule.runtime.option;

import io.ferrule.runtime.option.DeclaredOption.ValueCount;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Adds declared options to a picocli command, and gives their values after it has parsed. */
public final class PicocliOptions {
  private final CommandSpec command;
  private final Map<String, ArgSpec> added = new LinkedHashMap<>();

  public PicocliOptions(CommandSpec command) {
    this.command = command;
  }

  /** Protects plain text from picocli, which expands {@code %} and variables in help. */
  public static String literal(String text) {
    return text.replace("%", "%%").replace("${", "$${");
  }

  /** Does nothing if an option of this name was added before. */
  public void add(DeclaredOption option, boolean required) {
    if (!added.containsKey(option.name())) {
      ArgSpec spec = option.isParameter() ? parameter(option, required) : named(option, required);
      command.add(spec);
      added.put(option.name(), spec);
    }
  }

  /** The values that the command line has, by the option's name. */
  public Map<String, List<String>> given() {
    Map<String, List<String>> given = new LinkedHashMap<>();
    added.forEach(
        (name, spec) -> {
          Object value = spec.getValue();
          List<?> values =
              value instanceof List<?> several ? several : Stream.ofNullable(value).toList();
          if (!values.isEmpty()) {
            given.put(name, values.stream().map(String::valueOf).toList());
          }
        });
    return given;
  }

  private static OptionSpec named(DeclaredOption option, boolean required) {
    return OptionSpec.builder(option.name())
        .paramLabel(option.label())
        .description(description(option))
        .type(option.count() == ValueCount.ONE ? valueClass(option) : List.class)
        .auxiliaryTypes(valueClass(option))
        .splitRegex(option.count() == ValueCount.LIST ? "," : "")
        .required(required)
        .build();
  }

  private PositionalParamSpec parameter(DeclaredOption option, boolean required) {
    boolean one = option.count() == ValueCount.ONE;
    return PositionalParamSpec.builder()
        .index(command.positionalParameters().size() + (one ? "" : "..*"))
        .arity((required ? "1" : "0") + (one ? "..1" : "..*"))
        .paramLabel(option.label())
        .description(description(option))
        .type(one ? valueClass(option) : List.class)
        .auxiliaryTypes(valueClass(option))
        .splitRegex(option.count() == ValueCount.LIST ? "," : "")
        .required(required)
        .build();
  }

  private static Class<?> valueClass(DeclaredOption option) {
    return switch (option.type()) {
      case INTEGER -> Integer.class;
      case FLAG -> Boolean.class;
      case TEXT, DEVICE, PORT -> String.class;
    };
  }

  private static String description(DeclaredOption option) {
    String defaults = String.join(",", option.defaults());
    return literal(
        (option.help() + (defaults.isEmpty() ? "" : " Default: " + defaults + ".")).strip());
  }
}
