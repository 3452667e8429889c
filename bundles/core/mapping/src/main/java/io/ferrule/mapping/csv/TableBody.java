package io.ferrule.mapping.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.LineNumberReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines below a table's header, as cells. Nothing is cached: each pass reads the file again.
 */
public record TableBody(TableText text, HeaderRow header) {
  private static final Pattern ESCAPED = Pattern.compile("'++[=+@#-]");

  /** Matches names such as "#1 pump" and "# of starts", but not a row that was commented out. */
  private static final Pattern HASH_NAME = Pattern.compile("(?i)\\h*+\"?(#)(?:[0-9]| ?of )");

  /** Receives one line, and returns whether to continue. */
  public interface RowVisitor {
    boolean visit(List<String> cells, int line);
  }

  /** Splits text into cells, skipping comments and rows of empty cells. */
  static void split(Reader text, char separator, int firstLine, RowVisitor visitor)
      throws IOException {
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .ofCsvRecord(new CsvPreprocessor(text, separator, firstLine))) {
      for (CsvRecord row : csv) {
        List<String> cells = row.getFields().stream().map(CellText::strip).toList();
        // A spreadsheet puts quotes around a comment that holds a separator.
        boolean skipped = cells.get(0).startsWith("#") || cells.stream().allMatch(String::isEmpty);
        if (!skipped
            && !visitor.visit(
                cells.stream().map(TableBody::unescape).toList(),
                (int) row.getStartingLineNumber())) {
          return;
        }
      }
    } catch (UncheckedIOException wrapped) {
      throw wrapped.getCause();
    } catch (CsvParseException wrapped) {
      throw wrapped.getCause() instanceof IOException cause ? cause : new IOException(wrapped);
    }
  }

  /** Removes the apostrophe that stops a cell from being read as a formula or a comment. */
  private static String unescape(String cell) {
    return cell.startsWith("'") && ESCAPED.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }

  /**
   * Warns of comments that were probably meant as rows. Call it only after {@link #forEach} has
   * succeeded, which limits the length of the lines.
   */
  public void checkComments(TableProblems problems) throws IOException {
    try (LineNumberReader lines = new LineNumberReader(text.open())) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Matcher hash = HASH_NAME.matcher(line);
        if (hash.lookingAt()) {
          String guarded = line.substring(0, hash.start(1)) + "'" + line.substring(hash.start(1));
          int number = lines.getLineNumber();
          header
              .asRow(guarded)
              .map(cells -> CellText.printable(cells.get(0)))
              .ifPresent(
                  name ->
                      problems.warning(
                          number,
                          "this row begins with #, so it is a comment; for a point, write '%s with the apostrophe; for a comment, begin with ##"
                              .formatted(name)));
        }
      }
    }
  }

  /** Visits each data row. A repeated header, as when two tables were joined, is skipped. */
  public void forEach(RowVisitor visitor) throws IOException {
    split(
        text.open(),
        header.separator(),
        header.line() + 1,
        (cells, line) -> cells.equals(header.titles()) || visitor.visit(cells, line));
  }
}
