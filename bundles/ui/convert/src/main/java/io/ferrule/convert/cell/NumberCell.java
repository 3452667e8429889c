package io.ferrule.convert.cell;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers with a decimal point or a decimal comma, and the forms in which factors are written. */
public final class NumberCell {
  /** A pattern for a number, without groups. */
  public static final String NUMBER =
      "[-+]?(?:[0-9]{1,15}(?:[.,'][0-9]{1,20}){0,4}|[.,][0-9]{1,20})(?:[eE][-+]?[0-9]{1,2})?";

  private static final Pattern PLAIN = Pattern.compile(NUMBER);
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
  private static final Pattern POWER = Pattern.compile("10\\^\\(?([-+]?[0-9]{1,2})\\)?");

  private NumberCell() {}

  /** Whether it is like 1,000, which is one or a thousand. */
  public static boolean isAmbiguous(String text) {
    return AMBIGUOUS.matcher(tight(text)).matches();
  }

  /**
   * Reads a number, or a power such as 10^-2.
   *
   * @param decimalMark decides only where the number {@link #isAmbiguous}
   */
  public static Optional<BigDecimal> parse(String text, char decimalMark) {
    String number = tight(text);
    Matcher power = POWER.matcher(number);
    if (power.matches()) {
      return Optional.of(BigDecimal.ONE.scaleByPowerOfTen(Integer.parseInt(power.group(1))));
    }
    if (!PLAIN.matcher(number).matches()) {
      return Optional.empty();
    }
    char mark = isAmbiguous(number) ? decimalMark : markOf(number).orElse(' ');
    int at = number.lastIndexOf(mark);
    String whole = at < 0 ? number : number.substring(0, at);
    if (!whole.matches("[^.,']*|[-+]?[0-9]{1,3}([.,'][0-9]{3})+")) {
      return Optional.empty();
    }
    String fraction = at < 0 ? "" : "." + number.substring(at + 1);
    return fraction.contains("'")
        ? Optional.empty()
        : Optional.of(new BigDecimal(whole.replaceAll("[.,']", "") + fraction));
  }

  /** The decimal mark, if this number shows it. */
  public static Optional<Character> markOf(String text) {
    String number = tight(text);
    int at = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
    return at < 0
            || isAmbiguous(number)
            || !PLAIN.matcher(number).matches()
            || number.indexOf(number.charAt(at)) != at
        ? Optional.empty()
        : Optional.of(number.charAt(at));
  }

  /** A small whole number, which a spreadsheet may have written as 2.0. */
  public static OptionalInt count(String text) {
    String whole = text.replaceFirst("[.,]0{1,2}$", "");
    return whole.matches("[0-9]{1,5}")
        ? OptionalInt.of(Integer.parseInt(whole))
        : OptionalInt.empty();
  }

  private static String tight(String text) {
    return text.replace('−', '-')
        .replaceAll("(?<=[0-9]) (?=[0-9]{3}\\b)", "")
        .replaceFirst("^'", "");
  }
}
