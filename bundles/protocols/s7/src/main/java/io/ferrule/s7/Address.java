package io.ferrule.s7;

import io.ferrule.mapping.BadInput;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address in Siemens notation.
 *
 * @param offset a byte's offset, or the number of a timer or counter
 * @param bit 0 unless the size is {@link Size#BIT}
 */
public record Address(Area area, Size size, int offset, int bit) {
  /** The highest offset that is accepted. Whether it exists is for the PLC to say. */
  public static final int LAST = 65_535;

  private static final Pattern FORM =
      Pattern.compile(
          "%?(DB1\\.DB|DB1\\.|SM|AI|AE|AQ|AA|HC|[VMIEQASTCZ])([XBWD]?) ?"
              + "([0-9]{1,9})(?:\\.([0-9]{1,9}))?");

  /** The size of the data at an address. */
  public enum Size {
    BIT,
    BYTE,
    WORD,
    DOUBLE_WORD,
    /** No size letter, as in {@code V100} and {@code T37}: the type decides. */
    OPEN
  }

  /** Reads international or German mnemonics, in any case. */
  public static Address parse(String text) throws BadInput {
    Matcher match = FORM.matcher(text.toUpperCase(Locale.ROOT));
    if (!match.matches()) {
      throw BadInput.expected(
          "an S7-200 address such as VW100, V10.3, MB0, I0.0, SMB34, AIW0, T37, C0 or HC0", text);
    }
    Area area = area(match.group(1));
    String letter = match.group(2);
    int offset = Integer.parseInt(match.group(3));
    if (offset > LAST) {
      throw BadInput.expected("an address no higher than " + LAST, text);
    }
    boolean dotted = match.group(4) != null;
    if (area.numbered() && (dotted || !letter.isEmpty())) {
      throw BadInput.expected("a plain number after " + area + ", as in " + area + offset, text);
    }
    if (area.analog()) {
      if (dotted || offset % 2 != 0 || !(letter.isEmpty() || letter.equals("W"))) {
        throw BadInput.expected("a word at an even address, such as " + area + "W2", text);
      }
      return new Address(area, Size.WORD, offset, 0);
    }
    return dotted || letter.equals("X")
        ? bit(area, offset, match, text)
        : new Address(area, size(letter), offset, 0);
  }

  /** In international mnemonics. */
  @Override
  public String toString() {
    return switch (size) {
      case BIT -> area.name() + offset + "." + bit;
      case BYTE -> area + "B" + offset;
      case WORD -> area + "W" + offset;
      case DOUBLE_WORD -> area + "D" + offset;
      case OPEN -> area.name() + offset;
    };
  }

  private static Address bit(Area area, int offset, Matcher match, String text) throws BadInput {
    if (size(match.group(2)) != Size.OPEN) {
      throw BadInput.expected("a bit without a size letter, as in " + area + offset + ".0", text);
    }
    if (match.group(4) == null || Integer.parseInt(match.group(4)) > 7) {
      throw BadInput.expected("a bit from 0 to 7 after the dot", text);
    }
    return new Address(area, Size.BIT, offset, Integer.parseInt(match.group(4)));
  }

  private static Area area(String letters) {
    return switch (letters) {
      case "DB1.DB", "DB1." -> Area.V;
      case "E" -> Area.I;
      case "A" -> Area.Q;
      case "AE" -> Area.AI;
      case "AA" -> Area.AQ;
      case "Z" -> Area.C;
      default -> Area.valueOf(letters);
    };
  }

  private static Size size(String letter) {
    return switch (letter) {
      case "B" -> Size.BYTE;
      case "W" -> Size.WORD;
      case "D" -> Size.DOUBLE_WORD;
      default -> Size.OPEN;
    };
  }
}
