package io.ferrule.mapping;

import io.ferrule.api.config.Settings;
import java.time.Duration;
import java.util.Optional;

/**
 * Typed access to a configuration's keys. A bad value is reported and its default is returned, so
 * that checking continues and the user sees all errors at once.
 */
public final class Keys {
  private final Settings settings;

  public Keys(Settings settings) {
    this.settings = settings;
  }

  /** A key with a default, which is written as in the Metatype. */
  public <T> T get(String key, String fallback, Parser<T> parser) {
    try {
      return parser.parse(settings.get(key, fallback));
    } catch (BadInput bad) {
      settings.error(key, String.valueOf(bad.getMessage()));
    }
    try {
      return parser.parse(fallback);
    } catch (BadInput bad) {
      throw new IllegalArgumentException("the default of " + key + " does not parse", bad);
    }
  }

  /** A key with no default; empty if it is absent or bad. */
  public <T> Optional<T> optional(String key, Parser<T> parser) {
    String text = settings.get(key, "");
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(parser.parse(text));
    } catch (BadInput bad) {
      settings.error(key, String.valueOf(bad.getMessage()));
      return Optional.empty();
    }
  }

  /** A key that must be there; "" after an error if it is not. */
  public String required(String key, String expected) {
    String text = settings.get(key, "");
    if (text.isEmpty()) {
      settings.error(key, "missing; expected " + expected);
    }
    return text;
  }

  /** The name in the key {@code port}. */
  public String port() {
    return required("port", "the NAME of a port, as in io.ferrule.port-NAME.cfg");
  }

  public int integer(String key, int fallback, int min, int max) {
    return get(key, Integer.toString(fallback), Parsers.integer(min, max));
  }

  /** A time that may be zero. */
  public Duration duration(String key, String fallback) {
    return get(key, fallback, Parsers.duration(Duration.ZERO));
  }

  /** A time of at least a millisecond. */
  public Duration period(String key, String fallback) {
    return get(key, fallback, Parsers.duration(Duration.ofMillis(1)));
  }

  public boolean flag(String key, boolean fallback) {
    return get(key, Boolean.toString(fallback), Parsers.flag());
  }

  public <E extends Enum<E>> E choice(String key, E fallback) {
    return get(key, Parsers.word(fallback), Parsers.choice(fallback.getDeclaringClass()));
  }
}
