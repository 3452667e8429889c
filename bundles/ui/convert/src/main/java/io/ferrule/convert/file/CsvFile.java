package io.ferrule.convert.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.ferrule.internal.text.TextEncoding;
import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a text file, in any encoding that a table may have. */
public final class CsvFile {
  private static final int HEAD = 65_536;
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern HINT = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])");

  /** Added as a last line. If it ends up inside a cell, a quote was not closed. */
  private static final String END = "\u0003end";

  private CsvFile() {}

  /**
   * Splits the file by the separator that gives the best header.
   *
   * @param headerScore how much a row looks like a header
   */
  public static Worksheet read(
      byte[] file, ToIntFunction<SheetRow> headerScore, Consumer<String> notes) throws BadInput {
    TextEncoding encoding = TextEncoding.detect(file);
    if (encoding.invalidLine() > 0) {
      throw new BadInput(
          "the file is UTF-8, but a character in line %s is not; save it as CSV UTF-8"
              .formatted(encoding.invalidLine()));
    }
    if (encoding.foreignLine() > 0) {
      notes.accept(
          "The file is read as Windows-1252, but line %s seems to be in another script. Save it as CSV UTF-8."
              .formatted(encoding.foreignLine()));
    }
    String text = TextEncoding.decode(file);
    String head = text.substring(0, Math.min(text.length(), HEAD));
    Matcher hint = HINT.matcher(head);
    String separators = hint.lookingAt() ? hint.group(1) : SEPARATORS;
    char best = separators.charAt(0);
    long bestScore = -1;
    for (int index = 0; index < separators.length(); index++) {
      char separator = separators.charAt(index);
      long score =
          (long) HEAD * score(head, separator, headerScore)
              + head.chars().filter(letter -> letter == separator).count();
      if (score > bestScore) {
        best = separator;
        bestScore = score;
      }
    }
    return split(text, best);
  }

  private static int score(String head, char separator, ToIntFunction<SheetRow> headerScore) {
    try {
      return split(head, separator).rows().stream()
          .limit(100)
          .mapToInt(headerScore)
          .max()
          .orElse(0);
    } catch (BadInput wrongSeparator) {
      return 0;
    }
  }

  private static Worksheet split(String text, char separator) throws BadInput {
    // People type spaces before an opening quote.
    String marks = Pattern.quote(String.valueOf(separator));
    String tight = text.replaceAll("(?m)(^|" + marks + ")[ \\u00A0]{1,20}\"", "$1\"");
    RowCollector rows = new RowCollector();
    int line = 0;
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder().fieldSeparator(separator).ofCsvRecord(tight + "\n" + END)) {
      for (CsvRecord row : csv) {
        if (row.getField(0).equals(END)) {
          return new Worksheet("", rows.take(), "");
        }
        line = (int) row.getStartingLineNumber();
        rows.add(line, row.getFields());
      }
    } catch (IOException | CsvParseException bad) {
      throw new BadInput("the row after line " + line + " is too long, or is not CSV");
    }
    return new Worksheet("", rows.take(), "a quote in line " + line + " is not closed");
  }
}
