package io.ferrule.convert.row;

import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.mapping.DataType;
import java.util.List;

/** What the SunSpec information models fix, and their sheets therefore do not say. */
final class SunSpec {
  private SunSpec() {}

  static boolean isModel(List<RegisterRow> rows) {
    return rows.stream().anyMatch(row -> CellWords.key(row.text(ColumnRole.TYPE)).equals("sunssf"));
  }

  /** Marks the raw value by which a device says that it does not implement the point. */
  static void addMissing(RegisterRow row) {
    DataType type = row.type();
    // An accumulator that is not implemented is 0, which is also a true count.
    if (type.isInteger()
        && row.get("missing").isEmpty()
        && !CellWords.key(row.text(ColumnRole.TYPE)).startsWith("acc")) {
      boolean signed = type.toString().startsWith("int");
      row.set(
          "missing",
          signed ? "0x80" + "00".repeat(type.size() - 1) : "0x" + "FF".repeat(type.size()));
    }
  }
}
