package io.ferrule.mapping.csv;

import java.io.IOException;
import java.io.Reader;

/**
 * Prepares text for the CSV parser. That parser treats a quote after padding as an ordinary
 * character, and silently reads the following rows into a cell whose quote is not closed. This
 * drops the padding before a cell and after its closing quote, makes every line end an LF, and
 * refuses stray quotes and overlong rows.
 */
public final class CsvPreprocessor extends Reader {
  private static final int LONGEST_ROW = 16_384;

  /** Text that cannot be split into cells. */
  public static final class MalformedCsvException extends IOException {
    private static final long serialVersionUID = 1L;
    private final int line;

    MalformedCsvException(int line, String message) {
      super(message);
      this.line = line;
    }

    public int line() {
      return line;
    }
  }

  private enum ScanState {
    ROW_START,
    CELL_START,
    PLAIN,
    QUOTED,
    AFTER_QUOTE,
    COMMENT
  }

  private final Reader source;
  private final char separator;
  private final char[] buffer = new char[4096];
  private int next;
  private int filled;
  private ScanState state = ScanState.ROW_START;
  private boolean afterReturn;
  private int line = 1;
  private int rowLine = 1;
  private int rowLength;

  /** Lines before {@code firstLine} come through empty, so that line numbers stay correct. */
  private final int firstLine;

  CsvPreprocessor(Reader source, char separator, int firstLine) {
    this.source = source;
    this.separator = separator;
    this.firstLine = firstLine;
  }

  /** Stops at the end of each row, so that the rows before an error are still delivered. */
  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = 0;
    while (count < length && fill()) {
      char letter = buffer[next++];
      boolean secondHalf = afterReturn && letter == '\n';
      afterReturn = letter == '\r';
      letter = afterReturn ? '\n' : letter;
      if (!secondHalf && keeps(letter)) {
        into[offset + count++] = letter;
        if (state == ScanState.ROW_START) {
          break;
        }
      }
    }
    if (count == 0 && length > 0 && state == ScanState.QUOTED) {
      throw strayQuote();
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private boolean fill() throws IOException {
    if (next >= filled) {
      filled = source.read(buffer);
      next = 0;
    }
    return filled > 0;
  }

  private boolean keeps(char letter) throws MalformedCsvException {
    if (++rowLength > LONGEST_ROW) {
      throw state == ScanState.QUOTED
          ? strayQuote()
          : new MalformedCsvException(
              rowLine, "the row is longer than " + LONGEST_ROW + " characters");
    }
    if (letter == '\n') {
      line++;
      if (state != ScanState.QUOTED) {
        state = ScanState.ROW_START;
        rowLine = line;
        rowLength = 0;
      }
      return true;
    }
    return line >= firstLine && keepsInRow(letter);
  }

  private boolean keepsInRow(char letter) throws MalformedCsvException {
    if (state == ScanState.QUOTED) {
      state = letter == '"' ? ScanState.AFTER_QUOTE : state;
    } else if (state == ScanState.COMMENT) {
      return false;
    } else if (letter == separator) {
      state = ScanState.CELL_START;
    } else if (state != ScanState.PLAIN) {
      return keepsAtEdge(letter);
    }
    return true;
  }

  private boolean keepsAtEdge(char letter) throws MalformedCsvException {
    if (CellText.isPadding(letter)) {
      return false;
    }
    if (letter == '"') {
      state = ScanState.QUOTED;
    } else if (state == ScanState.AFTER_QUOTE) {
      throw strayQuote();
    } else {
      state = letter == '#' && state == ScanState.ROW_START ? ScanState.COMMENT : ScanState.PLAIN;
    }
    return state != ScanState.COMMENT;
  }

  private MalformedCsvException strayQuote() {
    return new MalformedCsvException(
        rowLine,
        "a cell starts with a quote (\") but does not end with one; "
            + "close it, and write a quote inside it twice");
  }
}
