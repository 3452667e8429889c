package io.ferrule.mapping;

import java.io.IOException;
import java.io.Reader;

/**
 * Prepares text for the CSV parser, which takes a padded quote for an ordinary letter and lets an
 * unclosed one swallow the rows below it without a word. This drops the padding before a cell and
 * after its closing quote, makes every line end an LF, and refuses stray quotes and endless rows.
 */
final class Unpadded extends Reader {
  private static final int LONGEST_ROW = 16_384;

  /** Text that cannot be split into cells. */
  static final class Malformed extends IOException {
    private static final long serialVersionUID = 1L;
    private final int line;

    Malformed(int line, String message) {
      super(message);
      this.line = line;
    }

    int line() {
      return line;
    }
  }

  private enum State {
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
  private State state = State.ROW_START;
  private boolean afterReturn;
  private int line = 1;
  private int rowLine = 1;
  private int rowLength;

  /** Lines before {@code firstLine} come through empty, so that line numbers hold. */
  private final int firstLine;

  Unpadded(Reader source, char separator, int firstLine) {
    this.source = source;
    this.separator = separator;
    this.firstLine = firstLine;
  }

  /** Stops at the end of a row, so that the rows before a fault are read before it is met. */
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
        if (state == State.ROW_START) {
          break;
        }
      }
    }
    if (count == 0 && length > 0 && state == State.QUOTED) {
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

  private boolean keeps(char letter) throws Malformed {
    if (++rowLength > LONGEST_ROW) {
      throw state == State.QUOTED
          ? strayQuote()
          : new Malformed(rowLine, "the row is longer than " + LONGEST_ROW + " characters");
    }
    if (letter == '\n') {
      line++;
      if (state != State.QUOTED) {
        state = State.ROW_START;
        rowLine = line;
        rowLength = 0;
      }
      return true;
    }
    return line >= firstLine && keepsInRow(letter);
  }

  private boolean keepsInRow(char letter) throws Malformed {
    if (state == State.QUOTED) {
      state = letter == '"' ? State.AFTER_QUOTE : state;
    } else if (state == State.COMMENT) {
      return false;
    } else if (letter == separator) {
      state = State.CELL_START;
    } else if (state != State.PLAIN) {
      return keepsAtEdge(letter);
    }
    return true;
  }

  private boolean keepsAtEdge(char letter) throws Malformed {
    if (Names.isPadding(letter)) {
      return false;
    }
    if (letter == '"') {
      state = State.QUOTED;
    } else if (state == State.AFTER_QUOTE) {
      throw strayQuote();
    } else {
      state = letter == '#' && state == State.ROW_START ? State.COMMENT : State.PLAIN;
    }
    return state != State.COMMENT;
  }

  private Malformed strayQuote() {
    return new Malformed(
        rowLine,
        "a cell starts with a quote (\") but does not end with one; "
            + "close it, and write a quote inside it twice");
  }
}
