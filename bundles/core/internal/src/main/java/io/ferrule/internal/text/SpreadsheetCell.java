package io.ferrule.internal.text;

import java.util.regex.Pattern;

/**
 * Makes a cell safe to open in a spreadsheet, which would run one that starts with {@code =},
 * {@code +}, {@code -} or {@code @}. Such a cell gets an apostrophe in front, and the reader of
 * tables takes one off again.
 */
public final class SpreadsheetCell {
  private static final Pattern FORMULA_START = Pattern.compile("'*+[=+@-]");
  private static final Pattern NUMBER = Pattern.compile("[+-]?[0-9.,]+([eE][+-]?[0-9]+)?|-");

  private SpreadsheetCell() {}

  public static String escapeFormula(String cell) {
    String text = cell.strip();
    return FORMULA_START.matcher(text).lookingAt() && !NUMBER.matcher(text).matches()
        ? "'" + text
        : cell;
  }
}
