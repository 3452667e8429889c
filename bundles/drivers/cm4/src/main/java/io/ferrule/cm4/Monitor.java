package io.ferrule.cm4;

import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;

/**
 * Where a monitor is, and how its line is timed.
 *
 * @param lateLimit how long after its timeout a reply is still reckoned with
 */
record Monitor(
    String port,
    Station station,
    Duration timeout,
    Duration gap,
    Duration quiet,
    Duration lateLimit) {
  static final String TIMEOUT = "1s";
  static final String GAP = "1ms";
  static final String QUIET = "250ms";
  static final String LATE_LIMIT = "60s";

  static Monitor read(Settings settings, Duration timeout) {
    Keys keys = new Keys(settings);
    return new Monitor(
        keys.port(),
        new Station(keys.integer("address", 1, 1, 255), keys.integer("version", 1, 1, 2)),
        timeout,
        keys.duration("gap", GAP),
        keys.duration("quiet", QUIET),
        keys.get("late.limit", LATE_LIMIT, Parsers.duration(Duration.ofSeconds(1))));
  }
}
