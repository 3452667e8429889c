package io.ferrule.config.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.text.TextEncoding;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;

/**
 * A text file's lines, with its encoding, byte order mark and line ending, so that it can be saved
 * the same way again.
 */
public record TextFile(List<String> lines, Charset charset, boolean byteOrderMark, String newline) {
  private static final String MARK = TextEncoding.BYTE_ORDER_MARK;

  public static TextFile decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text =
        charset.equals(UTF_8) ? LenientUtf8.decode(bytes).text() : new String(bytes, charset);
    String newline = text.contains("\r\n") ? "\r\n" : "\n";
    // Joining files leaves byte order marks in the middle, and DOS tools end a file with Ctrl-Z.
    String clean = text.replace(MARK, "").replaceFirst("\\x1A\\z", "");
    return new TextFile(clean.lines().toList(), charset, text.startsWith(MARK), newline);
  }

  /** Whether the code page of a line, counted from 1, has to be guessed. */
  public static boolean isGuessed(byte[] bytes, int line) {
    Charset charset = charsetOf(bytes);
    if (!charset.equals(UTF_8)) {
      return !charset.contains(UTF_8);
    }
    return line > 0
        && new String(bytes, ISO_8859_1)
            .lines()
            .skip(line - 1L)
            .limit(1)
            .anyMatch(raw -> LenientUtf8.decode(raw.getBytes(ISO_8859_1)).invalidBytes() > 0);
  }

  public byte[] encode(List<String> newLines) {
    return ((byteOrderMark ? MARK : "") + String.join(newline, newLines) + newline)
        .getBytes(charset);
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

  /**
   * Decodes UTF-8 that has some single-byte characters from an older editor. Those are read as
   * Windows-1252, and the rest still as UTF-8.
   */
  private record LenientUtf8(String text, long invalidBytes) {
    static LenientUtf8 decode(byte[] bytes) {
      CharsetDecoder decoder = UTF_8.newDecoder();
      ByteBuffer in = ByteBuffer.wrap(bytes);
      CharBuffer out = CharBuffer.allocate(bytes.length);
      long invalidBytes = 0;
      while (decoder.decode(in, out, true).isError()) {
        byte[] stray = {in.get()};
        out.put(new String(stray, westernFor(stray)));
        invalidBytes++;
      }
      return new LenientUtf8(out.flip().toString(), invalidBytes);
    }
  }
}
