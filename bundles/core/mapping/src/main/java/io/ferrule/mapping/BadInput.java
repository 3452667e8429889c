package io.ferrule.mapping;

import io.ferrule.mapping.csv.CellText;

/**
 * Text or a value that cannot be used. The message says what was expected; the caller adds where.
 */
public final class BadInput extends Exception {
  private static final long serialVersionUID = 1L;
  private static final int MOST_QUOTED = 60;

  public BadInput(String message) {
    super(message, null, false, false);
  }

  /** An error with the message {@code expected WHAT, found "TEXT"}. */
  public static BadInput expected(String what, String found) {
    return new BadInput("expected " + what + ", found " + quote(found));
  }

  /** Quotes a user's text for a message: on one line, and cut short if long. */
  public static String quote(String text) {
    String shown = text.length() > MOST_QUOTED ? text.substring(0, MOST_QUOTED) + "..." : text;
    return '"' + CellText.printable(shown) + '"';
  }
}
