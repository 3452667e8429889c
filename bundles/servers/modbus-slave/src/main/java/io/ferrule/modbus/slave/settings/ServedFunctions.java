package io.ferrule.modbus.slave.settings;

import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import java.util.Arrays;
import java.util.List;

/** The function codes that a slave serves: the key {@code functions}. */
public record ServedFunctions(List<Integer> codes) {
  private static final List<Integer> ALL = List.of(1, 2, 3, 4, 5, 6, 8, 15, 16, 22, 23, 43);

  public static ServedFunctions parse(String text) throws BadInput {
    if (text.equalsIgnoreCase("all")) {
      return new ServedFunctions(ALL);
    }
    List<String> words = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    for (String word : words) {
      if (!word.matches("[0-9]{1,3}") || !ALL.contains(Integer.valueOf(word))) {
        throw BadInput.expected("all, or decimal codes with commas between, from " + ALL, word);
      }
    }
    return new ServedFunctions(words.stream().map(Integer::valueOf).toList());
  }

  /** Refuses a function that Ferrule has, and this slave does not list. */
  public void check(int function) throws Refusal {
    if (ALL.contains(function) && !codes.contains(function)) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_FUNCTION,
          "function " + function + " is not listed in the slave's key functions");
    }
  }
}
