package io.ferrule.console;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** A table's text, in whichever encoding an editor or a spreadsheet saved it. */
final class Encodings {
  private static final char UNREADABLE = '\uFFFD';

  private Encodings() {}

  static String decode(byte[] bytes) {
    String text = new String(bytes, charsetOf(bytes));
    return text.startsWith(Csv.MARK) ? text.substring(1) : text;
  }

  private static Charset charsetOf(byte[] bytes) {
    String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (head.matches("fffe0000|0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (head.matches("(fffe|feff).*|00..00..")) {
      return StandardCharsets.UTF_16;
    }
    if (head.matches("..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return isMostlyUtf8(bytes) ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
  }

  /** As the reader of tables judges it. Else mending one stray byte would spoil all the rest. */
  private static boolean isMostlyUtf8(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    long strays = text.chars().filter(c -> c == UNREADABLE).count();
    long sound = text.chars().filter(c -> c > 0x7F && c != UNREADABLE).count();
    return text.startsWith(Csv.MARK)
        || sound >= strays
        || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes);
  }
}
