package io.ferrule.bacnet.ptp.client.request;

import io.ferrule.api.config.Settings;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The checked keys of one remote device.
 *
 * @param instance {@link ObjectId#WILDCARD} if none is given
 * @param fixedRoute the configured route; empty if the device is to be found by Who-Is
 */
public record RemoteDeviceSettings(
    String name,
    int instance,
    Optional<DeviceRoute> fixedRoute,
    int priority,
    boolean readMultiple,
    boolean readAhead,
    int maxApdu,
    Duration timeout) {
  public static final String WHO_IS = "who-is";
  public static final String PRIORITY = "16";
  private static final Pattern ADDRESS =
      Pattern.compile("(\\d{1,5})\\s*:\\s*((?:\\p{XDigit}{2}[ :-]?){1,7})");

  public static RemoteDeviceSettings read(Settings settings, Duration timeout, int linkMaxApdu) {
    Keys keys = new Keys(settings);
    int instance =
        keys.optional("instance", Parsers.integer(0, ObjectId.WILDCARD - 1))
            .orElse(ObjectId.WILDCARD);
    return new RemoteDeviceSettings(
        settings.name(),
        instance,
        keys.get("address", WHO_IS, text -> route(text, instance, linkMaxApdu)),
        keys.get("priority", PRIORITY, RemoteDeviceSettings::priority),
        keys.flag("read.multiple", true),
        keys.flag("read.ahead", true),
        keys.integer("max.apdu", linkMaxApdu, DeviceRoute.MIN_APDU, linkMaxApdu),
        timeout);
  }

  public static int priority(String text) throws BadInput {
    try {
      return text.equalsIgnoreCase("none")
          ? WriteProperty.NO_PRIORITY
          : Parsers.integer(1, WriteProperty.LOWEST_PRIORITY).parse(text);
    } catch (BadInput bad) {
      throw BadInput.expected("a priority from 1 (highest) to 16, or none", text);
    }
  }

  /** Its instance or address, which must be unique on its port; empty if it has neither. */
  public String identity() {
    if (instance != ObjectId.WILDCARD) {
      return "device " + instance;
    }
    return fixedRoute.map(DeviceRoute::address).map(Address::toString).orElse("");
  }

  private static Optional<DeviceRoute> route(String text, int instance, int linkMaxApdu)
      throws BadInput {
    if (text.equalsIgnoreCase(WHO_IS)) {
      return Optional.empty();
    } else if (text.equalsIgnoreCase("direct")) {
      return Optional.of(new DeviceRoute(instance, null, false, linkMaxApdu));
    }
    Matcher match = ADDRESS.matcher(text);
    int network = match.matches() ? Integer.parseInt(match.group(1)) : 0;
    if (network < 1 || network > DeviceRoute.LAST_NETWORK) {
      throw BadInput.expected(
          "who-is, direct, or a network from 1 to 65534 and a MAC address in pairs of hex digits, such as 1:0A",
          text);
    }
    Octets mac = Octets.of(HexFormat.of().parseHex(match.group(2).replaceAll("[ :-]", "")));
    return Optional.of(new DeviceRoute(instance, new Address(network, mac), true, linkMaxApdu));
  }
}
