package io.ferrule.bacnet.ptp.link;

import io.ferrule.api.config.Settings;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.link.PtpSettings;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * The checked keys of a port's PTP link, which all devices on that port share.
 *
 * @param network the number of the network that the gateway is on
 * @param identity the gateway's own Device object
 */
public record PtpPortSettings(PtpSettings link, int network, IAm identity) {
  public static final int NETWORK = 65001;
  public static final int INSTANCE = 4194302;
  public static final int VENDOR = 999;

  private static final int LONGEST_PASSWORD = 255;

  private enum ConnectionRole {
    CALL,
    ANSWER
  }

  public static PtpPortSettings read(Settings settings) {
    Keys keys = new Keys(settings);
    PtpSettings link =
        new PtpSettings(
            keys.choice("role", ConnectionRole.CALL) == ConnectionRole.CALL,
            keys.optional("password", PtpPortSettings::password).orElse(""),
            keys.period("link.reconnect", "1s"),
            keys.period("link.connect", "15s"),
            keys.period("link.ack", "5s"),
            keys.period("link.heartbeat", "15s"),
            keys.period("link.inactivity", "60s"),
            keys.period("link.gap", "2s"),
            keys.integer("link.retries", 3, 0, 10));
    if (link.inactivity().compareTo(link.heartbeat()) <= 0) {
      settings.warning(
          "link.inactivity",
          "an idle link will drop; expected more than link.heartbeat, which is "
              + Parsers.print(link.heartbeat()));
    }
    return new PtpPortSettings(
        link,
        keys.integer("local.network", NETWORK, 1, DeviceRoute.LAST_NETWORK),
        new IAm(
            keys.integer("local.instance", INSTANCE, 0, ObjectId.WILDCARD - 1),
            PtpLink.MAX_APDU,
            IAm.NO_SEGMENTATION,
            keys.integer("local.vendor", VENDOR, 0, 0xFFFF)));
  }

  /**
   * The keys that must be equal for all devices on the port. The values appear in messages, so the
   * password is given only as present or absent.
   */
  public Map<String, String> sharedKeys() {
    return Map.ofEntries(
        Map.entry("role", Parsers.word(link.calls() ? ConnectionRole.CALL : ConnectionRole.ANSWER)),
        Map.entry("password", link.password().isEmpty() ? "no password" : "a password"),
        Map.entry("link.reconnect", Parsers.print(link.reconnect())),
        Map.entry("link.connect", Parsers.print(link.connectTimeout())),
        Map.entry("link.ack", Parsers.print(link.ackTimeout())),
        Map.entry("link.heartbeat", Parsers.print(link.heartbeat())),
        Map.entry("link.inactivity", Parsers.print(link.inactivity())),
        Map.entry("link.gap", Parsers.print(link.frameTimeout())),
        Map.entry("link.retries", Integer.toString(link.retries())),
        Map.entry("local.network", Integer.toString(network)),
        Map.entry("local.instance", Integer.toString(identity.instance())),
        Map.entry("local.vendor", Integer.toString(identity.vendor())));
  }

  private static String password(String text) throws BadInput {
    if (text.getBytes(StandardCharsets.UTF_8).length > LONGEST_PASSWORD) {
      throw new BadInput("expected at most " + LONGEST_PASSWORD + " bytes");
    }
    return text;
  }
}
