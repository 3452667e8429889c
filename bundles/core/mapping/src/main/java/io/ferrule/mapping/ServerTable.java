package io.ferrule.mapping;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.CellText;
import io.ferrule.mapping.csv.ColumnTitles;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.table.DecimalParser;
import io.ferrule.mapping.table.PublicViews;
import io.ferrule.mapping.table.TableLine;
import io.ferrule.mapping.table.TableReader;
import io.ferrule.mapping.value.NumericValues;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the table that says which points a server offers, and where. */
public final class ServerTable {
  private static final String DEFAULT_DEVICE = "default.device";
  private static final String VALUE = "value";
  private static final Pattern HEX = Pattern.compile("(?i)0x[0-9a-f]{1,16}");
  private static final ColumnTitles COLUMNS =
      new ColumnTitles("point", List.of("fallback", "release", VALUE, "description"));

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
    if (!cells.text(VALUE).isEmpty()) {
      if (cells.text("point").isEmpty()) {
        return constant(line, cells, decimals);
      }
      line.problems()
          .warningOnce(
              line.number(),
              "column value is ignored in rows that have a point; for a constant, leave point empty");
    }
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

  private static <A> TableReader.RowFactory<A, ServerRow<A>> constant(
      TableLine<A> line, RowCells cells, DecimalParser decimals) throws BadInput {
    if (line.access().writable()) {
      throw cells.fault("access", "a constant cannot be written; expected r");
    }
    Value value = cells.required(VALUE, text -> constant(text, line.conversion(), decimals));
    return (address, index) -> ServerRow.ofConstant(line, address, index, value);
  }

  /** Hex is the bit pattern, so that a signed register can hold a marker such as 0x8000. */
  private static Value constant(String text, Conversion conversion, DecimalParser decimals)
      throws BadInput {
    ValueCodec codec = conversion.codec();
    if (HEX.matcher(text).matches() && !conversion.type().isText()) {
      long bits = Long.parseUnsignedLong(text.substring(2), 16);
      if (codec.isScaled() || Long.SIZE - Long.numberOfLeadingZeros(bits) > codec.width()) {
        throw BadInput.expected(
            "hex of at most " + codec.width() + " bits, in a row with no scale or offset", text);
      }
      return codec.rawOfBits(bits);
    }
    Value value = value(text, conversion, decimals);
    return conversion.type().isInteger() ? asWritten(value, conversion) : value;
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
      value = Value.of(Normalizer.normalize(text, Normalizer.Form.NFC));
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
