package io.ferrule.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The encoding of a text file. A byte-order mark decides first, then the zero bytes of UTF-16. Any
 * other file is UTF-8, unless most of its characters beyond ASCII are invalid: then it is
 * Windows-1252.
 *
 * @param charset the encoding; a byte-order mark may come through it as U+FEFF
 * @param invalidLine in UTF-8, the first line with bytes that are not valid; else 0
 * @param foreignLine in Windows-1252, the first line that seems to be in another script; else 0
 */
public record TextEncoding(Charset charset, int invalidLine, int foreignLine) {
  public static final String BYTE_ORDER_MARK = "\uFEFF";
  public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private static final int HEAD_BYTES = 64;

  /** Not a character, so no text has it. */
  private static final char INVALID = '\uFFFF';

  /** No Western word has this many letters beyond ASCII in a row. */
  private static final int FOREIGN_RUN = 4;

  /** Reads the file up to three times, and keeps none of it in memory. */
  public static TextEncoding detect(Supplier<InputStream> file) throws IOException {
    byte[] head;
    try (InputStream in = file.get()) {
      head = in.readNBytes(HEAD_BYTES);
    }
    Optional<Charset> wide = utf16Or32(head);
    return wide.isPresent()
        ? new TextEncoding(wide.get(), 0, 0)
        : utf8OrWindows1252(file, startsWith(head, "efbbbf"));
  }

  public static TextEncoding detect(byte[] file) {
    try {
      return detect(() -> new ByteArrayInputStream(file));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** A file's text, without its byte-order mark. Invalid bytes become U+FFFD. */
  public static String decode(byte[] file) {
    String text = new String(file, detect(file).charset());
    return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
  }

  private static Optional<Charset> utf16Or32(byte[] head) {
    if (startsWith(head, "fffe0000") || startsWith(head, "0000feff")) {
      return Optional.of(Charset.forName(head[0] == 0 ? "UTF-32BE" : "UTF-32LE"));
    }
    if (startsWith(head, "fffe") || startsWith(head, "feff")) {
      return Optional.of(startsWith(head, "fffe") ? UTF_16LE : UTF_16BE);
    }
    if (mostlyZero(head, 0) != mostlyZero(head, 1)) {
      return Optional.of(mostlyZero(head, 0) ? UTF_16BE : UTF_16LE);
    }
    // One ASCII character, such as the # of a comment, and then text in another script.
    if (head.length >= 2 && (head[0] == 0) != (head[1] == 0)) {
      return Optional.of(head[0] == 0 ? UTF_16BE : UTF_16LE);
    }
    return Optional.empty();
  }

  private static TextEncoding utf8OrWindows1252(Supplier<InputStream> file, boolean marked)
      throws IOException {
    CharsetDecoder decoder =
        UTF_8
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(INVALID));
    Utf8Statistics seen = new Utf8Statistics();
    char[] buffer = new char[4096];
    try (Reader text = new InputStreamReader(file.get(), decoder)) {
      for (int count = text.read(buffer); count > 0; count = text.read(buffer)) {
        for (int index = 0; index < count; index++) {
          seen.add(buffer[index]);
        }
      }
    }
    if (marked || seen.valid >= seen.invalid) {
      return new TextEncoding(UTF_8, seen.invalidLine, 0);
    }
    return new TextEncoding(
        WINDOWS_1252, 0, seen.foreignLine > 0 ? seen.foreignLine : shiftJisLine(file));
  }

  /**
   * The first line that looks like Shift-JIS; else 0. The second byte of its characters is often
   * ASCII, so they make no run. The first is often 81 to 9F, which in Windows-1252 are punctuation
   * or nothing.
   */
  private static int shiftJisLine(Supplier<InputStream> file) throws IOException {
    try (LineNumberReader lines =
        new LineNumberReader(new InputStreamReader(file.get(), ISO_8859_1))) {
      int before = 0;
      int lead = 0;
      for (int next = lines.read(); next >= 0; next = lines.read()) {
        boolean pair = lead != 0 && next >= 0x40;
        if (pair
            && (before != 0 || lead == 0x81 || (lead >= 0x8D && lead <= 0x90 && lead != 0x8E))) {
          return lines.getLineNumber() + 1;
        }
        boolean starts = !pair && next >= 0x81 && next <= 0x9F;
        before = pair ? lead : starts && lead == 0 ? before : 0;
        lead = starts ? next : 0;
      }
      return 0;
    }
  }

  private static boolean startsWith(byte[] head, String hex) {
    return HexFormat.of().formatHex(head).startsWith(hex);
  }

  private static boolean mostlyZero(byte[] head, int parity) {
    int zeros = 0;
    for (int index = parity; index < head.length; index += 2) {
      zeros += head[index] == 0 ? 1 : 0;
    }
    return zeros > head.length / 4;
  }

  /** Counts the characters beyond ASCII of a file that is read as UTF-8. */
  private static final class Utf8Statistics {
    int valid;
    int invalid;
    int invalidLine;
    int foreignLine;
    private int line = 1;
    private int run;
    private char previous;

    void add(char letter) {
      line += letter == '\r' || (letter == '\n' && previous != '\r') ? 1 : 0;
      run = letter < 0x80 ? 0 : run + 1;
      previous = letter;
      if (letter == INVALID) {
        invalidLine = invalid++ == 0 ? line : invalidLine;
        foreignLine = foreignLine == 0 && run >= FOREIGN_RUN ? line : foreignLine;
      } else if (run > 0) {
        valid++;
      }
    }
  }
}
