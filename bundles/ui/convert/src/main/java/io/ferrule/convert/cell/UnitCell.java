package io.ferrule.convert.cell;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a sheet's unit column holds.
 *
 * @param step what one raw count is worth, as in 0.1kWh or V/10; may be empty
 * @param factor a number that may multiply or divide, as in V x10; may be empty
 * @param remark text that is no unit, such as a list of states
 */
public record UnitCell(String unit, String step, String factor, String remark) {
  private static final String NAME = "((?:[\\p{L}%°‰℃℉][^=;:]{0,23})?)";
  private static final Pattern LEADING =
      Pattern.compile(
          "[x×*]? ?((?:1/)?" + NumberCell.NUMBER + "|10\\^-?[0-9]{1,2}) ?[x×*]? ?" + NAME);
  private static final Pattern TRAILING =
      Pattern.compile("([^0-9]{1,20}?) ?\\(?([x×*/]) ?(" + NumberCell.NUMBER + ")\\)?");
  private static final Pattern PLAIN =
      Pattern.compile(
          "1/\\p{L}+|(?!(?i)bit ?[0-9])(?!.*[=;:])(?!.*[0-9]{2})(?!.*[0-9][.,][0-9])\\D.{0,23}");

  public static UnitCell parse(String cell) {
    String text = cell.replaceFirst("^\\[(.*)]$", "$1");
    Matcher leading = LEADING.matcher(text);
    if (leading.matches()
        && !leading.group(2).matches("(?i)(to|or|bis)\\b.*|.*[0-9][.,] ?[0-9].*")) {
      return new UnitCell(usual(leading.group(2)), leading.group(1), "", "");
    }
    Matcher trailing = TRAILING.matcher(text);
    if (trailing.matches()) {
      String unit = usual(trailing.group(1));
      return trailing.group(2).equals("/")
          ? new UnitCell(unit, "1/" + trailing.group(3), "", "")
          : new UnitCell(unit, "", trailing.group(3), "");
    }
    return PLAIN.matcher(text).matches()
        ? new UnitCell(usual(text), "", "", "")
        : new UnitCell("", "", "", text);
  }

  /** The spelling by which a BACnet server knows the unit. */
  private static String usual(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT).replace(" ", "")) {
      case "vdc", "vac", "volt", "volts" -> "V";
      case "adc", "aac", "amp", "amps" -> "A";
      case "wdc", "watt", "watts" -> "W";
      case "degreescelsius", "celsius", "degc", "℃" -> "°C";
      case "degreesfahrenheit", "degf", "℉" -> "°F";
      case "pct", "percent" -> "%";
      case "hex" -> "";
      default -> unit.strip();
    };
  }
}
