package io.ferrule.transport.settings;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;

/**
 * RS-485 direction control: how the transmitter is switched on, and the delays before and after
 * each frame.
 */
public record Rs485Settings(Mode mode, Polarity polarity, Duration before, Duration after) {
  public static final Rs485Settings OFF =
      new Rs485Settings(Mode.OFF, Polarity.HIGH, Duration.ZERO, Duration.ZERO);

  /** Linux cuts longer delays down to this. */
  private static final Duration LONGEST_DELAY = Duration.ofMillis(100);

  public enum Mode {
    OFF,
    KERNEL,
    RTS
  }

  /** The level of RTS while sending. */
  public enum Polarity {
    HIGH,
    LOW
  }

  public static Rs485Settings read(Keys keys) {
    return new Rs485Settings(
        keys.choice("rs485", Mode.OFF),
        keys.choice("rs485.polarity", Polarity.HIGH),
        keys.get("rs485.before", "0ms", Rs485Settings::delay),
        keys.get("rs485.after", "0ms", Rs485Settings::delay));
  }

  private static Duration delay(String text) throws BadInput {
    Duration delay = Parsers.duration(Duration.ZERO).parse(text);
    if (delay.compareTo(LONGEST_DELAY) > 0) {
      throw BadInput.expected("a time from 0ms to " + Parsers.print(LONGEST_DELAY), text);
    }
    return delay;
  }
}
