package io.ferrule.polling;

import io.ferrule.polling.device.PollSettings;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Option;

/**
 * The Metatype of the keys that every device has. A driver's own definition extends it, and adds
 * {@code timeout} with the default that suits its protocol.
 */
public interface DeviceKeys {

  @AttributeDefinition(
      name = "Name",
      description = "The first part of its points' names. A .cfg file's name gives it too.",
      required = false)
  String name();

  @AttributeDefinition(name = "Port", description = "The name of the port that it is wired to.")
  String port();

  @AttributeDefinition(
      name = "Interval",
      description = "How often its points are read, or demand to read them only when asked.",
      defaultValue = PollSettings.INTERVAL,
      required = false)
  String interval();

  @AttributeDefinition(
      name = "Retries",
      description = "How many times an unanswered read is repeated. A write is never repeated.",
      defaultValue = "" + PollSettings.RETRIES,
      required = false)
  String retries();

  @AttributeDefinition(
      name = "Stale after",
      description =
          "The age at which a value turns stale. If empty: 3 intervals, and at least 15s.",
      required = false)
  String stale();

  @AttributeDefinition(
      name = "Maximum age on demand",
      description =
          "When an on-demand point is requested and its value is older than this, it is read again.",
      defaultValue = PollSettings.MAX_AGE,
      required = false)
  String max_age();

  @AttributeDefinition(
      name = "Offline after",
      description = "This many unanswered requests in a row make the device offline.",
      defaultValue = "" + PollSettings.OFFLINE_AFTER,
      required = false)
  String offline_after();

  @AttributeDefinition(
      name = "Offline interval",
      description = "The time between probes of an offline device grows from 1s to this.",
      defaultValue = PollSettings.OFFLINE_INTERVAL,
      required = false)
  String offline_interval();

  @AttributeDefinition(
      name = "Set timeout point after",
      description =
          "The device's timeout point is set after this long without a reply. If empty: 60s, or 2 intervals if longer.",
      required = false)
  String timeout_after();

  @AttributeDefinition(
      name = "Settle time",
      description =
          "How long after a write the point is not read, for a device that applies a write some time after confirming it.",
      defaultValue = PollSettings.SETTLE,
      required = false)
  default String settle() {
    return PollSettings.SETTLE;
  }

  /** The gateway reads this key for every device; a driver does not. */
  @AttributeDefinition(
      name = "Enabled",
      description = "false keeps the configuration and runs nothing.",
      defaultValue = "true",
      required = false,
      options = {
        @Option(label = "true", value = "true"),
        @Option(label = "false", value = "false")
      })
  default String enabled() {
    return "true";
  }
}
