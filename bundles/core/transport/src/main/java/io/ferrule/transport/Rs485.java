package io.ferrule.transport;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;

/** How a two-wire line's transmitter is switched on, and for how long around each frame. */
record Rs485(Mode mode, Polarity polarity, Duration before, Duration after) {
  static final Rs485 OFF = new Rs485(Mode.OFF, Polarity.HIGH, Duration.ZERO, Duration.ZERO);

  /** Linux cuts longer delays down to this. */
  private static final Duration LONGEST_DELAY = Duration.ofMillis(100);

  enum Mode {
    OFF,
    KERNEL,
    RTS
  }

  /** The level of RTS while sending. */
  enum Polarity {
    HIGH,
    LOW
  }

  static Rs485 read(Keys keys) {
    return new Rs485(
        keys.choice("rs485", Mode.OFF),
        keys.choice("rs485.polarity", Polarity.HIGH),
        keys.get("rs485.before", "0ms", Rs485::delay),
        keys.get("rs485.after", "0ms", Rs485::delay));
  }

  private static Duration delay(String text) throws BadInput {
    Duration delay = Parsers.duration(Duration.ZERO).parse(text);
    if (delay.compareTo(LONGEST_DELAY) > 0) {
      throw BadInput.expected("a time from 0ms to " + Parsers.print(LONGEST_DELAY), text);
    }
    return delay;
  }
}
