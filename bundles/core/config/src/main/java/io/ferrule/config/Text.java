package io.ferrule.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;

/** A text file's lines, and how it was saved, so that it can be saved the same way again. */
record Text(List<String> lines, Charset charset, boolean marked, String newline) {
  private static final String MARK = "\uFEFF";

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
    if (bytes.length >= 2) {
      int first = bytes[0] & 0xFF;
      int second = bytes[1] & 0xFF;
      if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
        return UTF_16LE;
      }
      if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
        return UTF_16BE;
      }
    }
    Mixed mixed = Mixed.decode(bytes);
    return mixed.sound() >= mixed.strays() || mixed.text().startsWith(MARK)
        ? UTF_8
        : westernFor(bytes);
  }

  /** Windows-1252 lacks five bytes that other code pages use, and would save them as "?". */
  private static Charset westernFor(byte[] bytes) {
    Charset western = Charset.forName("windows-1252");
    return new String(bytes, western).indexOf('\uFFFD') < 0 ? western : ISO_8859_1;
  }

  /** UTF-8 in which an older editor may have left letters of its own, which spoil no others. */
  private record Mixed(String text, long sound, long strays) {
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
      String text = out.flip().toString();
      return new Mixed(text, text.chars().filter(c -> c > 0x7F).count() - strays, strays);
    }
  }
}
