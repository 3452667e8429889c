package io.ferrule.mapping;

import java.util.Locale;
import java.util.regex.Pattern;

/** The order of a value's bytes on the wire, where A is the most significant. */
public enum Order {
  ABCD(false, false),
  /** The 16-bit words are reversed. */
  CDAB(true, false),
  /** The bytes of each word are swapped. */
  BADC(false, true),
  DCBA(true, true);

  private static final Pattern FILLER = Pattern.compile("[ _-]");

  private final boolean reversesWords;
  private final boolean swapsBytes;

  Order(boolean reversesWords, boolean swapsBytes) {
    this.reversesWords = reversesWords;
    this.swapsBytes = swapsBytes;
  }

  /** Takes letters only: makers do not agree on what "swapped" or "little-endian" means. */
  public static Order parse(String text) throws BadInput {
    return switch (FILLER.matcher(text.toUpperCase(Locale.ROOT)).replaceAll("")) {
      case "ABCD", "AB", "ABCDEFGH" -> ABCD;
      case "CDAB", "GHEFCDAB" -> CDAB;
      case "BADC", "BADCFEHG" -> BADC;
      case "DCBA", "BA", "HGFEDCBA" -> DCBA;
      default ->
          throw BadInput.expected(
              "ABCD (high word first), CDAB (low word first), BADC or DCBA", text);
    };
  }

  /** Where on the wire a value's byte lies; byte 0 is the most significant. */
  int position(int index, int size) {
    if (index == size - 1 && size % 2 == 1) {
      return index;
    }
    int word = reversesWords ? size / 2 - 1 - index / 2 : index / 2;
    return 2 * word + (swapsBytes ? 1 - index % 2 : index % 2);
  }

  /** The same order within each word, with the words left in sequence. */
  Order withinWords() {
    return swapsBytes ? BADC : ABCD;
  }
}
