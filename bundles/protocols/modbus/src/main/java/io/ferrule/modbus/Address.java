package io.ferrule.modbus;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A coil, discrete input or register.
 *
 * @param offset as on the wire, counted from 0
 */
public record Address(Area area, int offset) {
  private static final Pattern NAMED = Pattern.compile("([a-z][a-z -]{0,20}):\\s*(\\S+)");
  private static final Pattern REFERENCE = Pattern.compile("([0134])([0-9]{4,5})");
  private static final Pattern X_REFERENCE = Pattern.compile("([134])x([0-9]{1,5})");
  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,5}|0x[0-9a-f]{1,4}");
  private static final String FORMS =
      "coil:N, discrete:N, input:N, holding:N, or a reference such as 40001";

  /**
   * Reads {@code holding:7}, {@code holding:0x1F}, or a reference such as {@code 40001}, {@code
   * 400001} or {@code 4x0001}.
   *
   * @param base the number of an area's first address; references always count from 1
   */
  public static Address parse(String text, int base) throws BadInput {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    Matcher named = NAMED.matcher(lower);
    if (named.matches()) {
      Area area = areaNamed(named.group(1).strip(), text);
      int number = Parsers.integer(base, base + Area.SIZE - 1).parse(named.group(2));
      return new Address(area, number - base);
    }
    Matcher reference = (lower.contains("x") ? X_REFERENCE : REFERENCE).matcher(lower);
    if (reference.matches()) {
      return referenced(reference.group(1), Integer.parseInt(reference.group(2)), lower);
    }
    if (NUMBER.matcher(lower).matches()) {
      throw ambiguous(lower, base);
    }
    throw BadInput.expected(FORMS, text);
  }

  /** Formats the address so that {@link #parse} reads it back with the same base. */
  public String print(int base) {
    return area.range(offset + base, 1);
  }

  private static Area areaNamed(String name, String text) throws BadInput {
    return switch (name.replace('-', ' ')) {
      case "coil", "coils" -> Area.COIL;
      case "discrete", "discrete input" -> Area.DISCRETE;
      case "input", "input register" -> Area.INPUT;
      case "holding", "holding register" -> Area.HOLDING;
      default -> throw BadInput.expected(FORMS, text);
    };
  }

  private static Address referenced(String prefix, int number, String text) throws BadInput {
    Area area =
        switch (prefix) {
          case "0" -> Area.COIL;
          case "1" -> Area.DISCRETE;
          case "3" -> Area.INPUT;
          default -> Area.HOLDING;
        };
    if (number == 0) {
      throw new BadInput(
          "%s is not valid, as references count from 1: write %s0001 for the first address, or %s:N"
              .formatted(text, prefix, Parsers.word(area)));
    }
    if (number > Area.SIZE) {
      throw BadInput.expected("a reference up to " + prefix + Area.SIZE, text);
    }
    return new Address(area, number - 1);
  }

  /** A spreadsheet strips the zeros of 00017, and 0x is both the coil prefix and hex. */
  private static BadInput ambiguous(String text, int base) {
    String digits = text.startsWith("0x") ? text.substring(2) : text;
    int coil = digits.matches("[0-9]+") ? Integer.parseInt(digits) : 0;
    String holding = "a holding register (write holding:" + text + ")";
    String input = "an input register (write input:" + text + ")";
    return new BadInput(
        coil >= 1 && coil <= Area.SIZE
            ? "%s could mean %s, %s or the coil reference %06d (write coil:%d)"
                .formatted(text, input, holding, coil, coil - 1 + base)
            : "%s could mean %s or %s".formatted(text, holding, input));
  }
}
