package io.ferrule.mapping.csv;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Parser;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The cells of one line of a table, by column name. Drivers see it as {@link Cells}. */
public final class RowCells {
  /** The columns that may hold free text, whose full-width characters stay as they were typed. */
  private static final Set<String> FREE_TEXT_COLUMNS =
      Set.of("name", "point", "states", "fallback", "release", "exponent", "value");

  private final HeaderRow header;
  private final List<String> texts;
  private final int line;

  public RowCells(HeaderRow header, List<String> texts, int line) {
    this.header = header;
    this.texts = texts;
    this.line = line;
  }

  /** The cell without its padding; empty if it is blank or the table has no such column. */
  public String text(String column) {
    int index = header.indexOf(column);
    return index < 0 || index >= texts.size() ? "" : texts.get(index);
  }

  /** Parses a cell; empty if it is blank. An error message starts with the column's name. */
  public <T> Optional<T> optional(String column, Parser<T> parser) throws BadInput {
    String text =
        FREE_TEXT_COLUMNS.contains(column) ? text(column) : CellText.toHalfWidth(text(column));
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(parser.parse(text));
    } catch (BadInput bad) {
      throw fault(column, String.valueOf(bad.getMessage()));
    }
  }

  public <T> T required(String column, Parser<T> parser) throws BadInput {
    Optional<T> value = optional(column, parser);
    if (value.isEmpty()) {
      throw fault(column, "is empty; every row needs one");
    }
    return value.get();
  }

  /** An error about one cell, with the column's name before the message. */
  public BadInput fault(String column, String message) {
    return new BadInput("column " + header.titleOf(column) + ": " + message);
  }

  public int line() {
    return line;
  }
}
