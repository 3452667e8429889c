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
import java.util.LinkedHashMap;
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
              ExponentColumn.TITLE,
              "description"));
  private static final Set<String> RESERVED =
      Arrays.stream(StatusPoint.values())
          .map(status -> status.info().name())
          .collect(Collectors.toUnmodifiableSet());

  private final Map<String, DeviceRow<?>> byName = new HashMap<>();
  private final Map<DeviceRow.DeviceColumns, DeviceRow.DeviceColumns> shared = new HashMap<>();

  private final Map<DeviceRow<?>, String> exponents = new LinkedHashMap<>();

  private DeviceTable() {}

  /**
   * Reads the file that the key {@code table} names. Errors, including a missing key, are reported
   * to the settings. The valid rows are returned in the table's order.
   */
  public static <A> List<DeviceRow<A>> read(Settings settings, AddressSyntax<A> syntax) {
    return read(settings, syntax, false);
  }

  /**
   * Like {@link #read}, which refuses the column {@code exponent}. The caller must apply each row's
   * {@link DeviceRow#exponent}, as {@code DevicePlan.withExponents} does.
   */
  public static <A> List<DeviceRow<A>> readWithExponents(
      Settings settings, AddressSyntax<A> syntax) {
    return read(settings, syntax, true);
  }

  private static <A> List<DeviceRow<A>> read(
      Settings settings, AddressSyntax<A> syntax, boolean withExponents) {
    PublicViews views = new PublicViews(Conversion::new, Conversion::codec, Cells::new);
    DeviceTable table = new DeviceTable();
    List<DeviceRow<A>> rows = TableReader.read(settings, syntax, COLUMNS, views, table::line);
    return ExponentColumn.link(rows, table.exponents, withExponents);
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
    String exponent = CellText.normalizeName(cells.text(ExponentColumn.TITLE));
    return (address, index) -> {
      DeviceRow<A> row = unique(new DeviceRow<>(line, address, index, name, details), cells);
      if (!exponent.isEmpty()) {
        exponents.put(row, exponent);
      }
      return row;
    };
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
