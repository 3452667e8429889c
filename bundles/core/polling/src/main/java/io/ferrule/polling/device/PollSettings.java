package io.ferrule.polling.device;

import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Interval;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parser;
import io.ferrule.mapping.Parsers;
import io.ferrule.polling.DeviceKeys;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Schedule;
import java.time.Duration;
import java.util.Optional;

/** The checked polling keys of a device. Drivers see it as {@link Schedule}. */
public final class PollSettings {
  public static final String INTERVAL = "1s";
  public static final int RETRIES = 2;
  public static final String MAX_AGE = "500ms";
  public static final int OFFLINE_AFTER = 3;
  public static final String OFFLINE_INTERVAL = "10s";

  public static final String SETTLE = "0ms";

  private static final int MOST_RETRIES = 10;
  private static final int MOST_FAILURES = 100;
  private static final Duration LEAST_STALE = Duration.ofSeconds(15);
  private static final Duration LEAST_SILENCE = Duration.ofSeconds(60);

  private final int retries;
  private final int offlineAfter;
  private final Duration offlineInterval;
  private final Duration maxAge;
  private final Duration settle;
  private final Interval interval;
  private final Duration timeout;
  private final Optional<Duration> stale;
  private final Optional<Duration> timeoutAfter;

  private PollSettings(Keys keys, String defaultTimeout) {
    Parser<Duration> period = Parsers.duration(Duration.ofMillis(1));
    interval = keys.get("interval", INTERVAL, Interval::parse);
    timeout = keys.period("timeout", defaultTimeout);
    retries = keys.integer("retries", RETRIES, 0, MOST_RETRIES);
    stale = keys.optional("stale", period);
    maxAge = keys.duration("max.age", MAX_AGE);
    offlineAfter =
        Math.max(retries + 1, keys.integer("offline.after", OFFLINE_AFTER, 1, MOST_FAILURES));
    offlineInterval = keys.period("offline.interval", OFFLINE_INTERVAL);
    timeoutAfter = keys.optional("timeout.after", period);
    settle = keys.duration("settle", SETTLE);
  }

  /** Reads {@code timeout}, and all of {@link DeviceKeys} but {@code port}. */
  public static PollSettings read(Settings settings, String defaultTimeout) {
    PollSettings checked = new PollSettings(new Keys(settings), defaultTimeout);
    Duration between = checked.between(checked.interval);
    if (checked.stale.filter(age -> age.compareTo(between) <= 0).isPresent()) {
      settings.warning(
          "stale",
          "values will turn stale between reads; expected more than " + Parsers.print(between));
    }
    return checked;
  }

  /** How long a device may take to begin its reply. */
  public Duration timeout() {
    return timeout;
  }

  public int retries() {
    return retries;
  }

  int offlineAfter() {
    return offlineAfter;
  }

  public Duration offlineInterval() {
    return offlineInterval;
  }

  public Duration settle() {
    return settle;
  }

  public Duration maxAge() {
    return maxAge;
  }

  public Interval intervalOf(FieldPoint<?> point) {
    return point.interval().orElse(interval);
  }

  /** A point that is read more rarely than its device still gets three of its own intervals. */
  public Duration staleAfter(FieldPoint<?> point) {
    Duration between = between(intervalOf(point));
    boolean rarer = between.compareTo(between(interval)) > 0;
    return stale.isPresent() && !rarer
        ? stale.get()
        : longer(stale.orElse(LEAST_STALE), between.multipliedBy(3));
  }

  public Duration timeoutAfter(Duration shortestPeriod) {
    return timeoutAfter.orElse(longer(LEAST_SILENCE, shortestPeriod.multipliedBy(2)));
  }

  private Duration between(Interval reads) {
    return reads.period().orElse(maxAge);
  }

  public static Duration longer(Duration one, Duration other) {
    return one.compareTo(other) >= 0 ? one : other;
  }
}
