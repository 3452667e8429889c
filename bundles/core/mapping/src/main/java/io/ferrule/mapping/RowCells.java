package io.ferrule.mapping;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The cells of one line of a table, by column name. Drivers see it as {@link Cells}. */
final class RowCells {
  /** The columns that may hold a user's own words, which stay as they were typed. */
  private static final Set<String> WORDS = Set.of("name", "point", "states", "fallback", "release");

  private final Header header;
  private final List<String> texts;
  private final int line;

  RowCells(Header header, List<String> texts, int line) {
    this.header = header;
    this.texts = texts;
    this.line = line;
  }

  /** The cell without its padding; empty if it is blank or the table has no such column. */
  String text(String column) {
    int index = header.indexOf(column);
    return index < 0 || index >= texts.size() ? "" : texts.get(index);
  }

  /** Empty if the cell is blank. The column's name is put before any complaint. */
  <T> Optional<T> optional(String column, Parser<T> parser) throws BadInput {
    String text = WORDS.contains(column) ? text(column) : Names.narrow(text(column));
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(parser.parse(text));
    } catch (BadInput bad) {
      throw fault(column, String.valueOf(bad.getMessage()));
    }
  }

  <T> T required(String column, Parser<T> parser) throws BadInput {
    Optional<T> value = optional(column, parser);
    if (value.isEmpty()) {
      throw fault(column, "is empty; every row needs one");
    }
    return value.get();
  }

  /** A complaint about one cell, with the column's name before it. */
  BadInput fault(String column, String message) {
    return new BadInput("column " + header.titleOf(column) + ": " + message);
  }

  int line() {
    return line;
  }
}
