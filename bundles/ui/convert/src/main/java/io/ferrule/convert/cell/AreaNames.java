package io.ferrule.convert.cell;

import io.ferrule.modbus.Area;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The ways in which a sheet says which of the four areas a row is in. */
public final class AreaNames {
  private static final Pattern CODE =
      Pattern.compile(
          "(?:fc?|function(?:code)?)?(?:0x([0-9a-f]{1,2})|([0-9a-f]{1,2})h|([0-9]{1,2}))");
  private static final Map<Area, Pattern> HEADINGS =
      Map.of(
          Area.HOLDING, Pattern.compile("(?i)\\bhold(ing)?[ _-]?reg"),
          Area.INPUT, Pattern.compile("(?i)\\binput[ _-]?reg"),
          Area.DISCRETE, Pattern.compile("(?i)\\bdiscrete[ _-]?input"),
          Area.COIL, Pattern.compile("(?i)^[\\W\\d]*coils?\\W*(status\\W*)?(\\(.*)?$"));

  private AreaNames() {}

  /** A name such as "Holding Register" or "4x". */
  public static Optional<Area> named(String text) {
    return switch (CellWords.key(text).replaceAll("^read|(registers?|regs?)$", "")) {
      case "holding", "hold", "hr", "4x", "4xxxx" -> Optional.of(Area.HOLDING);
      case "input", "ir", "3x", "3xxxx" -> Optional.of(Area.INPUT);
      case "coil", "coils", "coilstatus", "0x", "0xxxx" -> Optional.of(Area.COIL);
      case "discrete", "discreteinput", "discreteinputs", "inputstatus", "di", "1x", "1xxxx" ->
          Optional.of(Area.DISCRETE);
      default -> Optional.empty();
    };
  }

  /** A name, or function codes such as "03/06/16". Where both 3 and 4 work, 3 is used. */
  public static Optional<Area> parse(String text) {
    if (named(text).isPresent()) {
      return named(text);
    }
    Set<Area> areas = EnumSet.noneOf(Area.class);
    String tight = text.toLowerCase(Locale.ROOT).replaceAll("(fc|function|code) ", "$1");
    for (String part : tight.replaceFirst("[.,]0$", "").split("(?:[ ,;/&+|()]|\\bor\\b)++", -1)) {
      Matcher code = CODE.matcher(part);
      if (code.matches()) {
        String hex = Objects.requireNonNullElse(code.group(1), Objects.toString(code.group(2)));
        ofFunction(
                code.group(3) == null ? Integer.parseInt(hex, 16) : Integer.parseInt(code.group(3)))
            .ifPresent(areas::add);
      }
    }
    if (areas.equals(EnumSet.of(Area.HOLDING, Area.INPUT))) {
      return Optional.of(Area.HOLDING);
    }
    return areas.size() == 1 ? areas.stream().findFirst() : Optional.empty();
  }

  /** The first digit of a reference. */
  public static Optional<Area> ofPrefix(String digit) {
    return named(digit + "x");
  }

  /** The one area that a heading such as "Input registers, read only" names. */
  public static Optional<Area> inHeading(String text) {
    List<Area> found =
        Stream.of(Area.values())
            .filter(area -> Objects.requireNonNull(HEADINGS.get(area)).matcher(text).find())
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private static Optional<Area> ofFunction(int code) {
    return switch (code) {
      case 1, 5, 15 -> Optional.of(Area.COIL);
      case 2 -> Optional.of(Area.DISCRETE);
      case 3, 6, 16, 22, 23 -> Optional.of(Area.HOLDING);
      case 4 -> Optional.of(Area.INPUT);
      default -> Optional.empty();
    };
  }
}
