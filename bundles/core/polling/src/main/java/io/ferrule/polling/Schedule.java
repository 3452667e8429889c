package io.ferrule.polling;

import io.ferrule.api.config.Settings;
import io.ferrule.polling.device.PollSettings;
import java.time.Duration;

/** A device's poll interval, timeout, retries and offline rules: the checked {@link DeviceKeys}. */
public final class Schedule {
  private final PollSettings settings;

  private Schedule(PollSettings settings) {
    this.settings = settings;
  }

  /** Reads {@code timeout}, and all of {@link DeviceKeys} but {@code port}. */
  public static Schedule read(Settings settings, String defaultTimeout) {
    return new Schedule(PollSettings.read(settings, defaultTimeout));
  }

  /** How long a device may take to begin its reply. */
  public Duration timeout() {
    return settings.timeout();
  }

  PollSettings settings() {
    return settings;
  }
}
