package io.ferrule.modbus.slave.settings;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The least time from the end of a request to its reply: so many characters, or a fixed time. */
public record TurnaroundDelay(double characters, long fixed) {
  public static final TurnaroundDelay STANDARD = new TurnaroundDelay(3.5, 0);

  private static final Pattern CHARACTERS =
      Pattern.compile("(?i)([0-9]{1,3}(?:\\.[0-9]{1,3})?)\\s*char(?:acter)?s?");

  /** Above 19200 baud the specification fixes 3.5 characters at 1.75 ms. */
  private static final long SHORTEST_CHARACTER = 500_000;

  public static TurnaroundDelay parse(String text) throws BadInput {
    Matcher match = CHARACTERS.matcher(text);
    if (match.matches()) {
      return new TurnaroundDelay(Double.parseDouble(match.group(1)), 0);
    }
    try {
      return new TurnaroundDelay(0, Parsers.duration(Duration.ZERO).parse(text).toNanos());
    } catch (BadInput noTime) {
      throw BadInput.expected("a time such as 0ms or 20ms, or a count such as 3.5chars", text);
    }
  }

  public long nanos(long characterTime) {
    return characterTime == 0
        ? fixed
        : fixed + (long) (characters * Math.max(characterTime, SHORTEST_CHARACTER));
  }
}
