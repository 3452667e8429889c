package io.ferrule.api.port;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The shape of a character on a serial line, as in {@code 8N1}.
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

  /** Reads {@code 8E1} or {@code 8-e-1}; empty for what is no format. */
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

  /** With the start bit. */
  public int bits() {
    return 1 + dataBits + (parity == 'N' ? 0 : 1) + stopBits;
  }

  @Override
  public String toString() {
    return "" + dataBits + parity + stopBits;
  }
}
