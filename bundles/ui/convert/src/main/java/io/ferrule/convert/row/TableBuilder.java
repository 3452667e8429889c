package io.ferrule.convert.row;

import io.ferrule.api.config.Problem;
import io.ferrule.convert.cell.NumberCell;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.mapping.BadInput;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Makes the table from finished rows, and leaves out those that the table reader would refuse. */
final class TableBuilder {
  private static final List<String> COLUMNS =
      List.of(
          "name",
          "address",
          "type",
          "order",
          "bit",
          "count",
          "scale",
          "offset",
          "exponent",
          "unit",
          "access",
          "min",
          "max",
          "interval",
          "write",
          "verify",
          "missing",
          "states",
          "decode",
          "encode",
          "encoding",
          "description");
  private static final int MOST_POINTS = 200_000;

  private TableBuilder() {}

  static void checkSize(List<RegisterRow> rows) throws BadInput {
    if (rows.stream().mapToLong(row -> NumberCell.count(row.get("count")).orElse(1)).sum()
        > MOST_POINTS) {
      throw new BadInput("the table would have more than " + MOST_POINTS + " points");
    }
  }

  static String build(List<RegisterRow> rows, ConversionReport findings) throws BadInput {
    if (!errors(rows).isEmpty()) {
      // One at a time, because the reader shows only so many errors. Exponents' rows go first.
      RowStep.apply(
          rows, findings, row -> check(row.get("exponent").isEmpty() ? List.of(row) : List.of()));
      Map<String, RegisterRow> byName = new HashMap<>();
      rows.forEach(row -> byName.put(row.get("name"), row));
      RowStep.apply(
          rows,
          findings,
          row -> {
            if (!row.get("exponent").isEmpty()) {
              check(
                  Stream.of(row, byName.get(row.get("exponent")))
                      .filter(Objects::nonNull)
                      .distinct()
                      .toList());
            }
          });
      check(rows);
    }
    if (rows.isEmpty()) {
      throw new BadInput("no row can be converted");
    }
    return text(rows);
  }

  private static void check(List<RegisterRow> rows) throws BadInput {
    List<Problem> errors = errors(rows);
    if (!errors.isEmpty()) {
      throw new BadInput(errors.get(0).message());
    }
  }

  private static List<Problem> errors(List<RegisterRow> rows) {
    return rows.isEmpty() ? List.of() : CheckedTable.read("table", text(rows)).errors();
  }

  /** Only the columns that hold something. */
  private static String text(List<RegisterRow> rows) {
    List<String> used =
        COLUMNS.stream()
            .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
            .toList();
    List<List<String>> lines = new ArrayList<>(List.of(used));
    rows.forEach(row -> lines.add(used.stream().map(row::get).toList()));
    return TableCsv.write(lines);
  }
}
