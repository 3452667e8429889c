package io.ferrule.mapping.csv;

import io.ferrule.mapping.BadInput;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Checks the names of points, and tidies other text from a table. */
public final class CellText {
  private static final int LONGEST_NAME = 200;
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}\uFFFD]");
  private static final Pattern SPACE = Pattern.compile("\\p{Zs}");
  private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

  private CellText() {}

  /**
   * Checks a name and normalizes it, so that names that look alike are equal in any Unicode form.
   */
  public static String parseName(String text) throws BadInput {
    if (text.length() > LONGEST_NAME) {
      throw BadInput.expected("a name of at most " + LONGEST_NAME + " characters", text);
    }
    if (INVISIBLE.matcher(text).find()) {
      throw BadInput.expected("a name without line breaks, tabs or hidden characters", text);
    }
    return normalizeName(text);
  }

  /** The form in which names are compared. */
  public static String normalizeName(String text) {
    return Normalizer.normalize(SPACE.matcher(text).replaceAll(" "), Normalizer.Form.NFC);
  }

  public static String oneLine(String text) {
    return Normalizer.normalize(BREAKS.matcher(text).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }

  /** Turns the full-width letters, digits and signs of East Asian keyboards into ASCII. */
  static String toHalfWidth(String text) {
    char[] letters = text.toCharArray();
    for (int index = 0; index < letters.length; index++) {
      if (letters[index] >= '\uFF01' && letters[index] <= '\uFF5E') {
        letters[index] = (char) (letters[index] - '\uFF01' + '!');
      }
    }
    return new String(letters);
  }

  /** Replaces control and invisible characters with ?, for use in a message. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }

  /** Spaces of every kind, a byte-order mark, and the end-of-file mark of DOS. */
  static boolean isPadding(char letter) {
    return Character.isWhitespace(letter)
        || Character.isSpaceChar(letter)
        || letter == '\uFEFF'
        || letter == '\u200B'
        || letter == 0x1A;
  }

  public static String strip(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }
}
