package io.ferrule.bacnet.ptp;

import io.ferrule.api.config.Settings;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpLink;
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
 * The keys that belong to one device.
 *
 * @param instance {@link ObjectId#WILDCARD} if none is given
 * @param fixed the way to it, unless that is to be found by Who-Is
 */
record DeviceTerms(
    String name,
    int instance,
    Optional<Route> fixed,
    int priority,
    boolean readMultiple,
    boolean readAhead,
    int maxApdu,
    Duration timeout) {
  static final String WHO_IS = "who-is";
  static final String PRIORITY = "16";
  private static final Pattern ADDRESS =
      Pattern.compile("(\\d{1,5})\\s*:\\s*((?:\\p{XDigit}{2}[ :-]?){1,7})");

  static DeviceTerms read(Settings settings, Duration timeout) {
    Keys keys = new Keys(settings);
    int instance =
        keys.optional("instance", Parsers.integer(0, ObjectId.WILDCARD - 1))
            .orElse(ObjectId.WILDCARD);
    return new DeviceTerms(
        settings.name(),
        instance,
        keys.get("address", WHO_IS, text -> route(text, instance)),
        keys.get("priority", PRIORITY, DeviceTerms::priority),
        keys.flag("read.multiple", true),
        keys.flag("read.ahead", true),
        keys.integer("max.apdu", PtpLink.MAX_APDU, Route.LEAST_APDU, PtpLink.MAX_APDU),
        timeout);
  }

  static int priority(String text) throws BadInput {
    try {
      return text.equalsIgnoreCase("none")
          ? WriteProperty.NO_PRIORITY
          : Parsers.integer(1, WriteProperty.LOWEST_PRIORITY).parse(text);
    } catch (BadInput bad) {
      throw BadInput.expected("a priority from 1 (highest) to 16, or none", text);
    }
  }

  /** What tells it from others on its port; empty if nothing does. */
  String identity() {
    if (instance != ObjectId.WILDCARD) {
      return "device " + instance;
    }
    return fixed.map(Route::address).map(Address::toString).orElse("");
  }

  private static Optional<Route> route(String text, int instance) throws BadInput {
    if (text.equalsIgnoreCase(WHO_IS)) {
      return Optional.empty();
    } else if (text.equalsIgnoreCase("direct")) {
      return Optional.of(new Route(instance, null, false, PtpLink.MAX_APDU));
    }
    Matcher match = ADDRESS.matcher(text);
    int network = match.matches() ? Integer.parseInt(match.group(1)) : 0;
    if (network < 1 || network > LinkTerms.LAST_NETWORK) {
      throw BadInput.expected(
          "who-is, direct, or a network from 1 to 65534 and a MAC address in pairs of hex digits, such as 1:0A",
          text);
    }
    Octets mac = Octets.of(HexFormat.of().parseHex(match.group(2).replaceAll("[ :-]", "")));
    return Optional.of(new Route(instance, new Address(network, mac), true, PtpLink.MAX_APDU));
  }
}
