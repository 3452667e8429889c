package io.ferrule.transport.settings;

import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.mapping.Keys;
import java.time.Duration;
import java.util.Optional;

/** The keys {@code connect}, {@code connect.delay} and {@code greeting}. */
public record ConnectionRules(Mode mode, Duration delay, Optional<Greeting> greeting) {
  private static final Duration MAX_DELAY = Duration.ofMinutes(1);

  /** When a {@code tcp://} connection is open. */
  public enum Mode {
    ALWAYS,
    AS_NEEDED
  }

  public static ConnectionRules read(Settings settings) {
    Keys keys = new Keys(settings);
    Duration delay = keys.duration("connect.delay", "0ms");
    if (delay.compareTo(MAX_DELAY) > 0) {
      settings.error("connect.delay", "expected at most 1min");
    }
    return new ConnectionRules(
        keys.choice("connect", Mode.ALWAYS), delay, keys.optional("greeting", Greeting::parse));
  }

  /** Leaves out the keys that do nothing on this device, with a warning for each. */
  public ConnectionRules fitTo(PortDevice device, Settings settings) {
    boolean listens = device.medium() == Medium.ACCEPTED;
    boolean connects = device.medium() == Medium.OUTGOING && !device.udp();
    if (!connects && mode != Mode.ALWAYS) {
      settings.warning("connect", "does nothing, because the device is not tcp://");
    }
    if (!connects && !listens && !delay.isZero()) {
      settings.warning(
          "connect.delay", "does nothing, because the device is not tcp:// or listen://");
    }
    if (!listens && greeting.isPresent()) {
      settings.warning("greeting", "does nothing, because the device is not listen://");
    }
    return new ConnectionRules(
        connects ? mode : Mode.ALWAYS,
        connects || listens ? delay : Duration.ZERO,
        listens ? greeting : Optional.empty());
  }
}
