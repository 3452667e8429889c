package io.ferrule.console.config;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.ferrule.internal.text.SpreadsheetCell;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** CSV that is safe to open in a spreadsheet: see {@link SpreadsheetCell}. */
public final class SpreadsheetCsv {
  /** Tells a spreadsheet that the file is UTF-8. */
  static final String BYTE_ORDER_MARK = "\uFEFF";

  private static final Pattern HEADER = Pattern.compile("(?im)^(?![\"\\h]*#).*address.*$");

  private SpreadsheetCsv() {}

  public static String format(List<String> columns, List<List<String>> rows) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().build(text)) {
      csv.writeRecord(columns);
      rows.forEach(
          row -> csv.writeRecord(row.stream().map(SpreadsheetCell::escapeFormula).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /**
   * Escapes the formula cells of a user's table, and keeps its layout, comments and line numbers.
   */
  static String escapeFormulasIn(String table) {
    char separator = separatorOf(table);
    Matcher cell =
        Pattern.compile(
                "^\\h*+#.*+|(?:^|(?<=%1$c)) *+(?:\" *+((?:[^\"]++|\"\")*+)\"|([^%1$c\r\n]++))"
                    .formatted(separator),
                Pattern.MULTILINE)
            .matcher(table);
    StringBuilder escaped = new StringBuilder();
    int copied = 0;
    while (cell.find()) {
      int group = cell.group(1) == null ? 2 : 1;
      String text = cell.group(group);
      if (text != null
          && !text.startsWith("'")
          && !SpreadsheetCell.escapeFormula(text).equals(text)) {
        escaped.append(table, copied, cell.start(group)).append('\'');
        copied = cell.start(group) + text.length() - text.stripLeading().length();
      }
    }
    return escaped.append(table, copied, table.length()).toString();
  }

  private static char separatorOf(String table) {
    Matcher header = HEADER.matcher(table);
    String line = header.find() ? header.group() : "";
    return line.contains("\t") && !line.matches(".*[,;].*") ? '\t' : line.contains(";") ? ';' : ',';
  }
}
