package io.ferrule.convert.row;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/** Writes a table's text. */
public final class TableCsv {
  private static final Pattern FORMULA = Pattern.compile("'*[=+@#-]");
  private static final Pattern NUMBER = Pattern.compile("-[0-9.]+");

  private TableCsv() {}

  /** An apostrophe keeps a cell from being a formula in a spreadsheet, or a comment in a table. */
  public static String write(List<List<String>> rows) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      for (List<String> row : rows) {
        csv.writeRecord(
            row.stream()
                .map(
                    cell ->
                        FORMULA.matcher(cell).lookingAt() && !NUMBER.matcher(cell).matches()
                            ? "'" + cell
                            : cell)
                .toList());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }
}
