package io.ferrule.transport.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.mapping.BadInput;
import java.util.HexFormat;

/**
 * What the right modem sends first.
 *
 * @param bytes one character for each byte
 */
public record Greeting(String bytes) {
  private static final int MAX_LENGTH = 128;
  private static final int MAX_SHOWN = 40;
  private static final String HEX = "hex:";

  /** How the first bytes of a connection compare with the greeting. */
  public enum Match {
    RIGHT,
    WRONG,
    INCOMPLETE
  }

  static Greeting parse(String text) throws BadInput {
    byte[] bytes;
    try {
      bytes =
          text.startsWith(HEX)
              ? HexFormat.of().parseHex(text.substring(HEX.length()).replace(" ", ""))
              : text.getBytes(UTF_8);
    } catch (IllegalArgumentException e) {
      throw BadInput.expected("pairs of hex digits after hex:", text);
    }
    if (bytes.length == 0 || bytes.length > MAX_LENGTH) {
      throw BadInput.expected("1 to " + MAX_LENGTH + " bytes", text);
    }
    return new Greeting(new String(bytes, ISO_8859_1));
  }

  public String hex() {
    return HexFormat.of().formatHex(bytes.getBytes(ISO_8859_1));
  }

  /** More may follow the greeting, but not more of its last word: SITE10 is not SITE1. */
  public Match match(byte[] received) {
    String text = new String(received, ISO_8859_1);
    if (!text.startsWith(bytes)) {
      return bytes.startsWith(text) ? Match.INCOMPLETE : Match.WRONG;
    }
    int end = bytes.length();
    return text.length() > end && text.substring(end - 1, end + 1).matches("[A-Za-z0-9]{2}")
        ? Match.WRONG
        : Match.RIGHT;
  }

  /** The start of what a peer sent, as the key would give it. It has no control characters. */
  public static String print(byte[] received) {
    int shown = Math.min(received.length, MAX_SHOWN);
    String text = new String(received, 0, shown, ISO_8859_1).stripTrailing();
    return text.matches("[ -~]+")
        ? '"' + text + '"'
        : HEX + HexFormat.of().withUpperCase().formatHex(received, 0, shown);
  }
}
