package io.ferrule.mapping;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.mapping.csv.CellText;
import io.ferrule.mapping.csv.ColumnTitles;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.table.DecimalParser;
import io.ferrule.mapping.table.LimitsReader;
import io.ferrule.mapping.table.PublicViews;
import io.ferrule.mapping.table.TableLine;
import io.ferrule.mapping.table.TableReader;
import io.ferrule.mapping.value.MinMaxLimits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads the table that says which points a device has. */
public final class DeviceTable {
  private static final ColumnTitles COLUMNS =
      new ColumnTitles(
          "name",
          List.of(
              "unit",
              "min",
              "max",
              "interval",
              "write",
              "missing",
              "states",
              "decode",
              "encode",
              "description"));
  private static final Set<String> RESERVED =
      Arrays.stream(StatusPoint.values())
          .map(status -> status.info().name())
          .collect(Collectors.toUnmodifiableSet());

  private final Map<String, DeviceRow<?>> byName = new HashMap<>();
  private final Map<DeviceRow.DeviceColumns, DeviceRow.DeviceColumns> shared = new HashMap<>();

  private DeviceTable() {}

  /**
   * Reads the file that the key {@code table} names. Errors, including a missing key, are reported
   * to the settings. The valid rows are returned in the table's order.
   */
  public static <A> List<DeviceRow<A>> read(Settings settings, AddressSyntax<A> syntax) {
    PublicViews views = new PublicViews(Conversion::new, Conversion::codec, Cells::new);
    return TableReader.read(settings, syntax, COLUMNS, views, new DeviceTable()::line);
  }

  private <A> TableReader.RowFactory<A, DeviceRow<A>> line(
      TableLine<A> line, RowCells cells, DecimalParser decimals) throws BadInput {
    String name = cells.required("name", CellText::parseName);
    MinMaxLimits limits =
        LimitsReader.read(cells, decimals, line.conversion().codec(), line.access());
    DeviceRow.DeviceColumns details =
        shared.computeIfAbsent(
            new DeviceRow.DeviceColumns(
                CellText.oneLine(cells.text("unit")),
                CellText.oneLine(cells.text("description")),
                limits.min(),
                limits.max(),
                cells.optional("interval", DeviceTable::interval).orElse(null),
                cells.optional("write", WriteLimit::parse).orElse(WriteLimit.NONE)),
            Function.identity());
    return (address, index) -> unique(new DeviceRow<>(line, address, index, name, details), cells);
  }

  private <A> DeviceRow<A> unique(DeviceRow<A> row, RowCells cells) throws BadInput {
    if (RESERVED.contains(row.name())) {
      throw cells.fault(
          "name", "every device has a point " + row.name() + " already; choose another name");
    }
    DeviceRow<?> first = byName.putIfAbsent(row.name(), row);
    if (first != null) {
      throw cells.fault(
          "name", BadInput.quote(row.name()) + " is already used in line " + first.line());
    }
    return row;
  }

  /** A decimal comma is accepted, unless it could be a thousands separator. */
  private static Interval interval(String text) throws BadInput {
    return Interval.parse(text.replaceFirst(",(?!\\d{3})", "."));
  }
}
