package io.ferrule.mapping.table;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.csv.TableBody;
import io.ferrule.mapping.value.NumericValues;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table's numbers, with a decimal point or a decimal comma. {@code 1,500} may be 1.5 or
 * 1500: the table's other numbers decide, and if they do not, it is refused.
 */
public final class DecimalParser {
  private static final List<String> COLUMNS =
      List.of("scale", "offset", "min", "max", "missing", "fallback", "release");
  private static final Pattern HEX = Pattern.compile("(?i)0x[0-9a-f]{1,16}");
  private static final Pattern POINT = form("\\.", ",");
  private static final Pattern COMMA = form(",", ".");
  private static final Pattern GROUPING = Pattern.compile("['\u2019\\p{Zs}]");
  private static final int LONGEST = 64;

  private final TableBody body;
  private boolean scanned;
  private boolean sawPoint;
  private boolean sawComma;

  DecimalParser(TableBody body) {
    this.body = body;
  }

  BigDecimal parse(String cell) throws BadInput {
    if (HEX.matcher(cell).matches()) {
      return new BigDecimal(new BigInteger(cell.substring(2), 16));
    }
    BigDecimal withPoint = read(cell, '.');
    BigDecimal withComma = read(cell, ',');
    if (withPoint != null && withComma != null && withPoint.compareTo(withComma) != 0) {
      return choose(cell, withPoint, withComma);
    }
    BigDecimal number = withPoint != null ? withPoint : withComma;
    if (number == null) {
      throw BadInput.expected("a number such as 10, -2.5 or 0.001", cell);
    }
    return number;
  }

  /** Also takes NaN and infinity. */
  public Value value(String cell) throws BadInput {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "nan" -> Value.of(Double.NaN);
      case "inf", "infinity" -> Value.of(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity" -> Value.of(Double.NEGATIVE_INFINITY);
      default -> NumericValues.toValue(parse(cell));
    };
  }

  private static Pattern form(String mark, String group) {
    String grouped = "[1-9]\\d{0,2}(?:[" + group + "'\u2019\\p{Zs}]\\d{3})+";
    return Pattern.compile(
        "[+-]?(?:%2$s(?:%1$s\\d*)?|(?:\\d+(?:%1$s\\d*)?|%1$s\\d+)(?:[eE][+-]?\\d{1,2})?)"
            .formatted(mark, grouped));
  }

  private static @Nullable BigDecimal read(String cell, char mark) {
    String text = cell.replace('\u2212', '-').replace('\u2013', '-');
    if (text.length() > LONGEST || !(mark == '.' ? POINT : COMMA).matcher(text).matches()) {
      return null;
    }
    String bare = GROUPING.matcher(text).replaceAll("").replace(mark == '.' ? "," : ".", "");
    return new BigDecimal(bare.replace(',', '.'));
  }

  private BigDecimal choose(String cell, BigDecimal withPoint, BigDecimal withComma)
      throws BadInput {
    scanTable();
    if (sawPoint != sawComma) {
      return sawPoint ? withPoint : withComma;
    }
    // A spreadsheet that separates cells with commas writes decimal points.
    if (!sawComma && body.header().separator() == ',' && cell.contains(".")) {
      return withPoint;
    }
    BigDecimal fraction = cell.contains(".") ? withPoint : withComma;
    BigDecimal thousands = cell.contains(".") ? withComma : withPoint;
    throw new BadInput(
        "%s could be %s or %s; write %s0 or %3$s"
            .formatted(
                BadInput.quote(cell),
                NumericValues.print(fraction),
                NumericValues.print(thousands),
                cell));
  }

  private void scanTable() throws BadInput {
    if (scanned) {
      return;
    }
    scanned = true;
    try {
      body.forEach(this::scanTable);
    } catch (IOException malformed) {
      throw new BadInput("cannot tell the decimal mark until the rest of the table is readable");
    }
  }

  private boolean scanTable(List<String> texts, int line) {
    RowCells cells = new RowCells(body.header(), texts, line);
    COLUMNS.forEach(column -> scan(cells.text(column)));
    if (cells.text("point").isEmpty()) {
      scan(cells.text("value")); // beside a point, this column is ignored
    }
    return true;
  }

  private void scan(String cell) {
    boolean point = read(cell, '.') != null;
    boolean comma = read(cell, ',') != null;
    sawPoint |= point && !comma;
    sawComma |= comma && !point;
  }
}
