package io.ferrule.mapping;

import java.util.Locale;
import java.util.regex.Pattern;

/** The order of a value's bytes on the wire, where A is the most significant. */
public enum Order {
  ABCD,
  /** The 16-bit words are reversed. */
  CDAB,
  /** The bytes of each word are swapped. */
  BADC,
  DCBA;

  private static final Pattern FILLER = Pattern.compile("[ _-]");

  /**
   * Accepts letters only, because makers do not agree on what "swapped" or "little-endian" means.
   */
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
}
