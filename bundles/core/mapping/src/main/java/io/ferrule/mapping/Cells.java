package io.ferrule.mapping;

import io.ferrule.mapping.csv.RowCells;
import java.util.Optional;

/** One line of a table, while it is being read. */
public final class Cells {
  private final RowCells cells;

  Cells(RowCells cells) {
    this.cells = cells;
  }

  /** The cell without its padding; empty if it is blank or the table has no such column. */
  public String text(String column) {
    return cells.text(column);
  }

  /** Parses a cell; empty if it is blank. An error message starts with the column's name. */
  public <T> Optional<T> optional(String column, Parser<T> parser) throws BadInput {
    return cells.optional(column, parser);
  }

  /** An error about one cell, with the column's name before the message. */
  public BadInput fault(String column, String message) {
    return cells.fault(column, message);
  }
}
