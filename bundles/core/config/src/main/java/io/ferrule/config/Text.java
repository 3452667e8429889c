package io.ferrule.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.text.TextEncoding;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;

/** A text file's lines, and how it was saved, so that it can be saved the same way again. */
record Text(List<String> lines, Charset charset, boolean marked, String newline) {
  private static final String MARK = TextEncoding.BYTE_ORDER_MARK;

  static Text decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text = charset.equals(UTF_8) ? Mixed.decode(bytes).text() : new String(bytes, charset);
    String newline = text.contains("\r\n") ? "\r\n" : "\n";
    // Joining files leaves marks in the middle, and DOS tools end a file with Ctrl-Z.
    String clean = text.replace(MARK, "").replaceFirst("\\x1A\\z", "");
    return new Text(clean.lines().toList(), charset, text.startsWith(MARK), newline);
  }

  /** Whether the code page of a line, counted from 1, has to be guessed. */
  static boolean isGuessed(byte[] bytes, int line) {
    Charset charset = charsetOf(bytes);
    if (!charset.equals(UTF_8)) {
      return !charset.contains(UTF_8);
    }
    return line > 0
        && new String(bytes, ISO_8859_1)
            .lines()
            .skip(line - 1L)
            .limit(1)
            .anyMatch(raw -> Mixed.decode(raw.getBytes(ISO_8859_1)).strays() > 0);
  }

  byte[] encode(List<String> newLines) {
    return ((marked ? MARK : "") + String.join(newline, newLines) + newline).getBytes(charset);
  }

  private static Charset charsetOf(byte[] bytes) {
    Charset charset = TextEncoding.detect(bytes).charset();
    return charset.equals(TextEncoding.WINDOWS_1252) ? westernFor(bytes) : charset;
  }

  /** Windows-1252 lacks five bytes that other code pages use, and would save them as "?". */
  private static Charset westernFor(byte[] bytes) {
    Charset western = TextEncoding.WINDOWS_1252;
    return new String(bytes, western).indexOf('\uFFFD') < 0 ? western : ISO_8859_1;
  }

  /** UTF-8 in which an older editor may have left letters of its own, which spoil no others. */
  private record Mixed(String text, long strays) {
    static Mixed decode(byte[] bytes) {
      CharsetDecoder decoder = UTF_8.newDecoder();
      ByteBuffer in = ByteBuffer.wrap(bytes);
      CharBuffer out = CharBuffer.allocate(bytes.length);
      long strays = 0;
      while (decoder.decode(in, out, true).isError()) {
        byte[] stray = {in.get()};
        out.put(new String(stray, westernFor(stray)));
        strays++;
      }
      return new Mixed(out.flip().toString(), strays);
    }
  }
}
