package io.ferrule.mapping.csv;

import io.ferrule.api.config.TableFile;
import io.ferrule.internal.text.TextEncoding;
import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.HexFormat;

/** A table's bytes as text, in whichever encoding an editor or a spreadsheet saved them. */
public final class TableText {
  private final TableFile file;
  private final Charset charset;

  public TableText(TableFile file, TableProblems problems) throws IOException, BadInput {
    this.file = file;
    charset = detect(problems);
  }

  /** A byte-order mark comes through as U+FEFF, which counts as padding. */
  Reader open() {
    return new InputStreamReader(file.open(), charset);
  }

  private Charset detect(TableProblems problems) throws IOException, BadInput {
    String hex = HexFormat.of().formatHex(file.open().readNBytes(4));
    if (hex.startsWith("504b0304") || hex.startsWith("d0cf11e0")) {
      throw new BadInput("this is a spreadsheet's own file, not text; save it as CSV");
    }
    TextEncoding encoding = TextEncoding.detect(file::open);
    if (encoding.invalidLine() > 0) {
      throw new CsvPreprocessor.MalformedCsvException(
          encoding.invalidLine(),
          "the file is UTF-8, but a character in this line is not; type it again and save as CSV UTF-8");
    }
    if (encoding.foreignLine() > 0) {
      problems.warning(
          encoding.foreignLine(),
          "the file is read as Windows-1252, but this line seems to be in another script; save it as CSV UTF-8");
    }
    return encoding.charset();
  }
}
