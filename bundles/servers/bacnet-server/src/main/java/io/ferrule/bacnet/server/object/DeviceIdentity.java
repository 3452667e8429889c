package io.ferrule.bacnet.server.object;

import io.ferrule.api.config.Settings;
import io.ferrule.bacnet.server.catalog.ObjectNames;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;

/**
 * The Device object properties that all of a server's devices share.
 *
 * @param version the version of this bundle
 * @param localNetwork the number of the link's network; 0 if it is not configured
 * @param timeout how long it waits for an acknowledgement before it sends again
 */
public record DeviceIdentity(
    int vendor,
    String vendorName,
    String location,
    String version,
    int localNetwork,
    Duration timeout,
    int retries) {
  /** Segmentation_Supported: it sends segments, and takes none. */
  public static final int SEGMENTED_TRANSMIT = 1;

  public static DeviceIdentity read(Settings settings, String version) {
    Keys keys = new Keys(settings);
    return new DeviceIdentity(
        keys.integer("vendor", 999, 0, 0xFFFF),
        keys.get("vendor.name", "Ferrule", ObjectNames::printable),
        keys.optional("location", ObjectNames::printable).orElse(""),
        version,
        keys.optional("network", Parsers.integer(1, 0xFFFE)).orElse(0),
        keys.get("apdu.timeout", "3s", Parsers.duration(Duration.ofMillis(100))),
        keys.integer("apdu.retries", 3, 0, 10));
  }
}
