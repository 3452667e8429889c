package io.ferrule.mapping;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.csv.CellText;
import io.ferrule.mapping.csv.ColumnTitles;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.table.DecimalParser;
import io.ferrule.mapping.table.PublicViews;
import io.ferrule.mapping.table.TableLine;
import io.ferrule.mapping.table.TableReader;
import io.ferrule.mapping.value.NumericValues;
import java.util.List;

/** Reads the table that says which points a server offers, and where. */
public final class ServerTable {
  private static final String DEFAULT_DEVICE = "default.device";
  private static final ColumnTitles COLUMNS =
      new ColumnTitles("point", List.of("fallback", "release", "description"));

  private final String defaultDevice;

  private ServerTable(String defaultDevice) {
    this.defaultDevice = defaultDevice;
  }

  /**
   * Reads the file that the key {@code table} names, and the key {@code default.device}. Errors,
   * including a missing table, are reported to the settings. The valid rows are returned in the
   * table's order. A point may be offered more than once. The caller must check for overlapping
   * addresses.
   */
  public static <A> List<ServerRow<A>> read(Settings settings, AddressSyntax<A> syntax) {
    String device = new Keys(settings).optional(DEFAULT_DEVICE, ServerTable::device).orElse("");
    PublicViews views = new PublicViews(Conversion::new, Conversion::codec, Cells::new);
    return TableReader.read(settings, syntax, COLUMNS, views, new ServerTable(device)::line);
  }

  private <A> TableReader.RowFactory<A, ServerRow<A>> line(
      TableLine<A> line, RowCells cells, DecimalParser decimals) throws BadInput {
    String point = cells.required("point", this::point);
    Conversion conversion = line.conversion();
    Value fallback =
        cells.optional("fallback", text -> value(text, conversion, decimals)).orElse(null);
    Value release =
        cells
            .optional("release", text -> asWritten(value(text, conversion, decimals), conversion))
            .orElse(null);
    if (release != null && !line.access().writable()) {
      line.problems().warning(line.number(), "column release has no effect, as access is r");
    }
    return (address, index) -> new ServerRow<>(line, address, index, point, fallback, release);
  }

  private static String device(String text) throws BadInput {
    if (text.contains("/")) {
      throw BadInput.expected("a device's name, without a /", text);
    }
    return CellText.parseName(text);
  }

  private String point(String text) throws BadInput {
    int slash = text.indexOf('/');
    String device = slash < 0 ? defaultDevice : CellText.strip(text.substring(0, slash));
    String name = CellText.strip(text.substring(slash + 1));
    if (device.isEmpty() || name.isEmpty()) {
      throw BadInput.expected(
          "DEVICE/NAME, or a plain name if the key " + DEFAULT_DEVICE + " is set", text);
    }
    return CellText.parseName(device) + "/" + CellText.parseName(name);
  }

  private static Value value(String text, Conversion conversion, DecimalParser decimals)
      throws BadInput {
    Value value;
    if (conversion.valueType() == ValueType.TEXT) {
      value = Value.of(text);
    } else if (conversion.valueType() == ValueType.BOOL) {
      value = Value.of(Parsers.flag().parse(text));
    } else {
      value = decimals.value(text);
    }
    conversion.encode(value, new byte[conversion.size()], 0);
    return value;
  }

  /** The value as it is decoded when a client writes it, so that the two can be compared. */
  private static Value asWritten(Value value, Conversion conversion) throws BadInput {
    if (NumericValues.isNaN(value)) {
      return value;
    }
    byte[] bytes = new byte[conversion.size()];
    conversion.encode(value, bytes, 0);
    Value written = conversion.decode(bytes, 0);
    if (conversion.type().isInteger()
        && NumericValues.toDouble(written) != NumericValues.toDouble(value)) {
      throw new BadInput(conversion + " cannot hold " + value + "; the nearest is " + written);
    }
    return written;
  }
}
