package io.ferrule.convert.row;

import io.ferrule.api.point.Access;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.cell.NumberCell;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Address;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Gives each row its access and interval, and copies the columns that are Ferrule's own. */
final class AccessStep implements RowStep {
  private static final List<ColumnRole> COPIED =
      List.of(
          ColumnRole.MISSING,
          ColumnRole.STATES,
          ColumnRole.DECODE,
          ColumnRole.ENCODING,
          ColumnRole.MIN,
          ColumnRole.MAX);
  private static final List<ColumnRole> COPIED_IF_WRITABLE =
      List.of(ColumnRole.ENCODE, ColumnRole.WRITE, ColumnRole.VERIFY);
  private static final int MOST_WRITTEN = 123;

  private final ConvertOptions options;
  private final ConversionReport findings;

  /** The bits of each address that a writable row has. */
  private final Map<Address, Long> written = new HashMap<>();

  AccessStep(ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
  }

  @Override
  public void fill(RegisterRow row) throws BadInput {
    COPIED.forEach(role -> row.set(Parsers.word(role), row.text(role)));
    setInterval(row);
    Access marked = marked(row);
    if (!marked.writable()) {
      return;
    }
    String obstacle = options.writable() ? obstacle(row) : "--writable is not given";
    if (!obstacle.isEmpty()) {
      if (marked == Access.WRITE) {
        throw new BadInput("write-only, and " + obstacle);
      }
      findings.note(row.line(), "marked as writable, but read-only in the table: " + obstacle);
      return;
    }
    row.set("access", marked == Access.WRITE ? "w" : "rw");
    COPIED_IF_WRITABLE.forEach(role -> row.set(Parsers.word(role), row.text(role)));
    if (row.get("min").isEmpty() && row.get("max").isEmpty() && row.isNumber()) {
      findings.note("Writable rows have no limits. Fill in the columns min and max.");
    }
  }

  private static Access marked(RegisterRow row) {
    String text =
        row.text(ColumnRole.ACCESS).isEmpty()
            ? row.text(ColumnRole.WRITABLE)
            : row.text(ColumnRole.ACCESS);
    return CellWords.access(text)
        .orElse(CellWords.flag(text).orElse(false) ? Access.READ_WRITE : Access.READ);
  }

  /** Why the row cannot be written; empty if it can. */
  private String obstacle(RegisterRow row) {
    if (!row.place().area().writable() || row.span() > MOST_WRITTEN) {
      return "Modbus cannot write it";
    }
    if (!row.get("exponent").isEmpty()) {
      return "its power of ten is in another row";
    }
    String[] bits =
        (row.span() > 1 || row.get("bit").isEmpty() ? "0..15" : row.get("bit")).split("\\.\\.", -1);
    long mask = (2L << Integer.parseInt(bits[bits.length - 1])) - (1L << Integer.parseInt(bits[0]));
    int length = row.span() * NumberCell.count(row.get("count")).orElse(1);
    List<Address> places =
        IntStream.range(0, length)
            .mapToObj(at -> new Address(row.place().area(), row.place().offset() + at))
            .toList();
    if (places.stream().anyMatch(place -> (written.getOrDefault(place, 0L) & mask) != 0)) {
      return "an earlier row writes the same address";
    }
    places.forEach(place -> written.merge(place, mask, (one, other) -> one | other));
    return "";
  }

  /** A bare number is used only if its unit is known. Kepware's tag lists count milliseconds. */
  private void setInterval(RegisterRow row) {
    String text = row.text(ColumnRole.INTERVAL);
    String title = row.columns().title(ColumnRole.INTERVAL);
    if (!text.matches("[0-9]+([.,][0-9]+)?")) {
      row.set("interval", text);
    } else if (title.matches("(?i).*\\bms\\b.*") || row.columns().hasTitle("Client Access")) {
      row.set("interval", text + "ms");
    } else if (title.matches("(?i).*\\b(s|sec|seconds)\\b.*")) {
      row.set("interval", text + "s");
    } else {
      findings.leaveOutColumn(title);
    }
  }
}
