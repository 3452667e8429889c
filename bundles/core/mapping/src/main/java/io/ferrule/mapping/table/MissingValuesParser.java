package io.ferrule.mapping.table;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.CellText;
import io.ferrule.mapping.value.MissingValues;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a cell of the column {@code missing}. */
final class MissingValuesParser {
  private static final int MAX_ITEMS = 32;
  private static final Pattern BETWEEN_ITEMS = Pattern.compile("[|;]|, ");
  private static final Pattern BETWEEN_ENDS = Pattern.compile("\\.\\.");
  private static final Pattern HEX = Pattern.compile("0x[0-9a-f]{1,16}");
  private static final Pattern SPACE = Pattern.compile("\\s");

  private MissingValuesParser() {}

  static MissingValues parse(String text, ValueCodec plain, DecimalParser decimals)
      throws BadInput {
    if (plain.valueType() == ValueType.BOOL) {
      throw new BadInput(
          "a bit cannot have a missing value, because it needs both 0 and 1; leave this cell empty");
    }
    String[] items = BETWEEN_ITEMS.split(text.toLowerCase(Locale.ROOT), -1);
    if (items.length > MAX_ITEMS) {
      throw new BadInput(
          "has more than " + MAX_ITEMS + " values; use a range such as 32760..32767");
    }
    List<NumberRange> ranges = new ArrayList<>();
    for (String item : items) {
      if (!CellText.strip(item).isEmpty()) {
        range(item, plain, decimals).ifPresent(ranges::add);
      }
    }
    return new MissingValues(List.copyOf(ranges));
  }

  private static Optional<NumberRange> range(String item, ValueCodec plain, DecimalParser decimals)
      throws BadInput {
    String[] ends = BETWEEN_ENDS.split(item, 2);
    Optional<BigDecimal> low = end(CellText.strip(ends[0]), plain, decimals);
    if (ends.length == 1) {
      return low.map(only -> new NumberRange(only, only));
    }
    Optional<BigDecimal> high = end(CellText.strip(ends[1]), plain, decimals);
    if (low.isEmpty() || high.isEmpty() || low.get().compareTo(high.get()) > 0) {
      throw BadInput.expected("a range from a lower " + plain.type() + " to a higher one", item);
    }
    return Optional.of(new NumberRange(low.get(), high.get()));
  }

  /**
   * One end of a range. Empty for a value that is always a fault: NaN, or bits that are not BCD.
   */
  private static Optional<BigDecimal> end(String text, ValueCodec plain, DecimalParser decimals)
      throws BadInput {
    Value raw =
        HEX.matcher(text).matches()
            ? ofBits(text, plain)
            : plain.rawOf(ofNumber(text, plain, decimals));
    return NumericValues.isNaN(raw) ? Optional.empty() : Optional.of(MissingValues.number(raw));
  }

  private static Value ofBits(String hex, ValueCodec plain) throws BadInput {
    long bits = Long.parseUnsignedLong(hex.substring(2), 16);
    if (Long.SIZE - Long.numberOfLeadingZeros(bits) > plain.width()) {
      throw BadInput.expected("at most " + plain.width() + " bits", hex);
    }
    try {
      return plain.rawOfBits(bits);
    } catch (BadInput faultAnyway) {
      return Value.of(Double.NaN);
    }
  }

  private static Value ofNumber(String text, ValueCodec plain, DecimalParser decimals)
      throws BadInput {
    // 32 767 may be one number or two. Spreadsheets group digits with a no-break space.
    if (SPACE.matcher(text).find()) {
      throw BadInput.expected("numbers without spaces and with | between them", text);
    }
    Value value = decimals.value(text);
    // A spreadsheet cuts a long number down to 4.29497E+09, which no reading would ever equal.
    if (plain.type().isInteger() && (value instanceof Value.Real || text.contains("e"))) {
      throw BadInput.expected(
          "whole numbers in full, as the device sends them and with | between them", text);
    }
    return value;
  }
}
