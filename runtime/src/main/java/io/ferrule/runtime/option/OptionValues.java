package io.ferrule.runtime.option;

import io.ferrule.runtime.host.CommandException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a command line against the declared options, and adds their defaults. */
public final class OptionValues {

  private OptionValues() {}

  /**
   * The values of each option, in the order of declaration. An option may have none.
   *
   * @param given the values on the command line, by the option's name
   */
  public static Map<DeclaredOption, List<String>> resolve(
      List<DeclaredOption> options, Map<String, List<String>> given) throws CommandException {
    Map<DeclaredOption, List<String>> resolved = new LinkedHashMap<>();
    for (DeclaredOption option : options) {
      List<String> values = given.getOrDefault(option.name(), option.defaults());
      if (option.required() && values.isEmpty()) {
        throw option.missing();
      }
      option.check(values);
      for (String other : option.needs()) {
        if (given.containsKey(option.name()) && !given.containsKey(other)) {
          throw new CommandException(option.name() + " needs " + other + " as well");
        }
      }
      resolved.put(option, values);
    }
    return resolved;
  }
}
