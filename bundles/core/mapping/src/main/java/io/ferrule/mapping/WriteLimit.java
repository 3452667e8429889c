package io.ferrule.mapping;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The column {@code write}, which protects a device's EEPROM from a master that repeats its writes.
 *
 * @param onChange a value that the device is known to hold is not written again
 * @param least the shortest time between two writes. It is negative in a limit made by {@link
 *     #latest}, because a released record cannot gain a component; so use {@link #spacing} and
 *     {@link #waitsForTurn}
 */
public record WriteLimit(boolean onChange, Duration least) {
  public static final WriteLimit NONE = new WriteLimit(false, Duration.ZERO);

  private static final Pattern LATEST = Pattern.compile("(?i)(.*\\S)\\s+latest");

  /** At most one write in each such time. Of those that come sooner, the newest waits its turn. */
  public static WriteLimit latest(Duration spacing) {
    return new WriteLimit(false, spacing.negated());
  }

  /** The shortest time between two writes. */
  public Duration spacing() {
    return least.abs();
  }

  /** Whether a write that comes too soon waits, and is not refused. */
  public boolean waitsForTurn() {
    return least.isNegative();
  }

  /**
   * Reads {@code always}, {@code on-change}, a time with its unit, or a time and {@code latest}.
   */
  public static WriteLimit parse(String text) throws BadInput {
    if (text.equalsIgnoreCase("always")) {
      return NONE;
    }
    if (text.equalsIgnoreCase("on-change")) {
      return new WriteLimit(true, Duration.ZERO);
    }
    try {
      Matcher latest = LATEST.matcher(text);
      Duration time =
          Parsers.duration(Duration.ZERO).parse(latest.matches() ? latest.group(1) : text);
      return latest.matches() ? latest(time) : new WriteLimit(false, time);
    } catch (BadInput bad) {
      throw BadInput.expected(
          "always, on-change, or the least time between writes, such as 10s or 10s latest", text);
    }
  }
}
