package io.ferrule.convert.row;

import io.ferrule.convert.column.ConversionReport;
import io.ferrule.mapping.BadInput;
import java.util.List;

/** Fills in one aspect of a row. */
interface RowStep {

  /** Throws, with the cause, if the row must be left out. */
  void fill(RegisterRow row) throws BadInput;

  /** Runs a step on each row, and removes and reports those that it refuses. */
  static void apply(List<RegisterRow> rows, ConversionReport findings, RowStep step) {
    rows.removeIf(
        row -> {
          try {
            step.fill(row);
            return false;
          } catch (BadInput cause) {
            findings.leaveOut(row.line(), String.valueOf(cause.getMessage()));
            return true;
          }
        });
  }
}
