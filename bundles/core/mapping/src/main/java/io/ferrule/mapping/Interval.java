package io.ferrule.mapping;

import java.time.Duration;
import java.util.Optional;

/**
 * How often a point is read.
 *
 * @param period empty when it is read only on demand; zero when as often as the line allows
 */
public record Interval(Optional<Duration> period) {
  public static final Interval DEMAND = new Interval(Optional.empty());

  /** Reads a time with its unit, or {@code demand}. */
  public static Interval parse(String text) throws BadInput {
    if (text.equalsIgnoreCase("demand")) {
      return DEMAND;
    }
    try {
      return new Interval(Optional.of(Parsers.duration(Duration.ZERO).parse(text)));
    } catch (BadInput bad) {
      throw BadInput.expected("demand, or a time up to 168h such as 500ms or 2s", text);
    }
  }

  public boolean onDemand() {
    return period.isEmpty();
  }
}
