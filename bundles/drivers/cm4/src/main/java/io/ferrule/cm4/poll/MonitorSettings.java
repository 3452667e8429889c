package io.ferrule.cm4.poll;

import io.ferrule.api.config.Settings;
import io.ferrule.cm4.packet.MonitorAddress;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;

/**
 * The port, address and timing of one monitor.
 *
 * @param lateLimit how long after its timeout to keep watching for a late reply
 */
public record MonitorSettings(
    String port,
    MonitorAddress monitorAddress,
    Duration timeout,
    Duration gap,
    Duration quiet,
    Duration lateLimit) {
  public static final String TIMEOUT = "1s";
  public static final String GAP = "1ms";
  public static final String QUIET = "250ms";
  public static final String LATE_LIMIT = "60s";

  public static MonitorSettings read(Settings settings, Duration timeout) {
    Keys keys = new Keys(settings);
    return new MonitorSettings(
        keys.port(),
        new MonitorAddress(keys.integer("address", 1, 1, 255), keys.integer("version", 1, 1, 2)),
        timeout,
        keys.duration("gap", GAP),
        keys.duration("quiet", QUIET),
        keys.get("late.limit", LATE_LIMIT, Parsers.duration(Duration.ofSeconds(1))));
  }
}
