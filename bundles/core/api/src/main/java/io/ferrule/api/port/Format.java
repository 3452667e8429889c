package io.ferrule.api.port;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The character format of a serial line, such as {@code 8N1}.
 *
 * @param parity N, E, O, M or S
 */
public record Format(int dataBits, char parity, int stopBits) {
  /** What {@link #parse} expects, for messages. */
  public static final String FORMS =
      "data bits (5 to 8), parity (N, E, O, M or S) and stop bits (1 or 2), such as 8E1";

  private static final Pattern FORM = Pattern.compile("([5-8])[-, ]?([NEOMS])[-, ]?([12])");

  public Format {
    if (!FORM.matcher("" + dataBits + parity + stopBits).matches()) {
      throw new IllegalArgumentException("expected " + FORMS);
    }
  }

  /** Parses {@code 8E1} or {@code 8-e-1}; empty if the text is not a valid format. */
  public static Optional<Format> parse(String text) {
    return Optional.of(FORM.matcher(text.toUpperCase(Locale.ROOT)))
        .filter(Matcher::matches)
        .map(
            match ->
                new Format(
                    Integer.parseInt(match.group(1)),
                    match.group(2).charAt(0),
                    Integer.parseInt(match.group(3))));
  }

  /** The number of bits in one character, including the start bit. */
  public int bits() {
    return 1 + dataBits + (parity == 'N' ? 0 : 1) + stopBits;
  }

  @Override
  public String toString() {
    return "" + dataBits + parity + stopBits;
  }
}
