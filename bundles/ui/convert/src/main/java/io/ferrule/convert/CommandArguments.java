package io.ferrule.convert;

import java.util.List;

/** The arguments that the launcher passes to a command, each as {@code key=value}. */
final class CommandArguments {
  private CommandArguments() {}

  /** Removes a key's argument and returns its value; empty if there is none. */
  static String take(List<String> arguments, String key) {
    for (int index = 0; index < arguments.size(); index++) {
      if (arguments.get(index).startsWith(key + "=")) {
        return arguments.remove(index).substring(key.length() + 1);
      }
    }
    return "";
  }
}
