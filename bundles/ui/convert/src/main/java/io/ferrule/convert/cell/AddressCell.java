package io.ferrule.convert.cell;

import io.ferrule.modbus.Area;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address as a sheet writes it.
 *
 * @param digits the first address as written, without its range or bit
 * @param area the area, if the cell itself names one
 * @param registers the length of a range; else 0
 * @param bit the bit after the point, as in 400702.3; else -1
 * @param bitOffset whether the bit is written as in 0x0102.b8, which some count from the high byte
 */
public record AddressCell(
    Notation notation,
    String digits,
    int number,
    Optional<Area> area,
    int registers,
    int bit,
    boolean bitOffset) {

  /** What the way of writing says about how the number counts. */
  public enum Notation {
    /** Nothing. */
    DECIMAL,
    HEX,
    /** As in 4x0001, which counts from 1. */
    PREFIXED,
    /** As in holding:0, which counts from 0. */
    NAMED
  }

  private static final String NUMBER = "(?:0x|\\$|16#)?[0-9a-f]{1,6}h?";
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?<area>[a-z]{2,20}):|(?<prefix>[134])x:?)?(?<first>%1$s)(?:(?<to>[-~–—…/,&+]|\\.{2,3}|to)(?<last>%1$s)|\\.(?<b>b|bit)?(?<bit>[0-9]{1,2}))?(?:\\(%1$s\\))?"
              .formatted(NUMBER));
  private static final Pattern GROUPED = Pattern.compile("[1-9][0-9]{0,2}[.,'’][0-9]{3}");
  private static final Pattern HEX_MARK = Pattern.compile("^(0x|\\$|16#)|h$");

  /**
   * Reads a number, a range or a number with a bit.
   *
   * @param hexColumn whether numbers are hex even without a mark
   */
  public static Optional<AddressCell> parse(String text, boolean hexColumn) {
    String tight = text.toLowerCase(Locale.ROOT).replaceFirst("^'", "");
    // Two numbers with only a space between them are not one number.
    if (tight.matches(".*[0-9] [0-9].*")
        && !tight.matches("[0-9]{1,3} [0-9]{3}|[0-9a-f]{2} [0-9a-f]{2}")) {
      return Optional.empty();
    }
    boolean hexBytes = tight.matches("[0-9a-f]{2} [0-9a-f]{2}");
    tight = tight.replace(" ", "");
    Matcher form =
        FORM.matcher(GROUPED.matcher(tight).matches() ? tight.replaceAll("\\D", "") : tight);
    if (!form.matches()) {
      return Optional.empty();
    }
    return of(form, hexColumn || hexBytes);
  }

  private static Optional<AddressCell> of(Matcher form, boolean unmarkedHex) {
    String first = form.group("first");
    boolean hex = unmarkedHex || HEX_MARK.matcher(first).find();
    int number = number(first, hex);
    int registers = form.group("last") == null ? 0 : registers(first, form.group("last"), hex);
    boolean list = form.group("to") != null && "/,&+".contains(form.group("to"));
    Optional<Area> area =
        Optional.ofNullable(form.group("prefix"))
            .flatMap(AreaNames::ofPrefix)
            .or(() -> Optional.ofNullable(form.group("area")).flatMap(AreaNames::named));
    if (number < 0
        || registers < 0
        || (list && (registers != 2 || form.group("last").length() != first.length()))
        || (form.group("area") != null && area.isEmpty())) {
      return Optional.empty();
    }
    Notation marked = form.group("area") == null ? Notation.PREFIXED : Notation.NAMED;
    Notation plain = hex ? Notation.HEX : Notation.DECIMAL;
    int bit = form.group("bit") == null ? -1 : Integer.parseInt(form.group("bit"));
    return Optional.of(
        new AddressCell(
            area.isPresent() ? marked : plain,
            first,
            number,
            area,
            registers,
            bit,
            "b".equals(form.group("b"))));
  }

  /** The area that the first digit gives, if this can be a reference such as 40001 or 400001. */
  public Optional<Area> referenceArea() {
    return notation == Notation.DECIMAL && digits.length() >= 5
        ? AreaNames.ofPrefix(digits.substring(0, 1))
        : Optional.empty();
  }

  /** Negative if the text is no number. */
  private static int number(String text, boolean hex) {
    String bare = HEX_MARK.matcher(text).replaceAll("");
    boolean valid =
        hex
            ? bare.matches(".*[0-9].*") || !bare.equals(text) || bare.length() == 4
            : text.matches("[0-9]+");
    return valid ? Integer.parseInt(bare, hex ? 16 : 10) : -1;
  }

  /** The end of a range may give only the digits that change, as in 40001-02. */
  private static int registers(String first, String last, boolean hex) {
    int from = number(first, hex);
    int to = number(last, hex);
    if (!hex && to >= 0 && last.length() < first.length()) {
      to = number(first.substring(0, first.length() - last.length()) + last, false);
    }
    return to < from ? -1 : to - from + 1;
  }
}
