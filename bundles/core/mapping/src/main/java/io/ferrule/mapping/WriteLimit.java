package io.ferrule.mapping;

import java.time.Duration;

/**
 * The column {@code write}, which protects a device's EEPROM from a master that repeats its writes.
 *
 * @param onChange a value that the device is known to hold is not written again
 * @param least the shortest time between two writes
 */
public record WriteLimit(boolean onChange, Duration least) {
  public static final WriteLimit NONE = new WriteLimit(false, Duration.ZERO);

  /** Reads {@code always}, {@code on-change}, or a time with its unit. */
  public static WriteLimit parse(String text) throws BadInput {
    if (text.equalsIgnoreCase("always")) {
      return NONE;
    }
    if (text.equalsIgnoreCase("on-change")) {
      return new WriteLimit(true, Duration.ZERO);
    }
    try {
      return new WriteLimit(false, Parsers.duration(Duration.ZERO).parse(text));
    } catch (BadInput bad) {
      throw BadInput.expected("always, on-change, or the least time between writes", text);
    }
  }
}
