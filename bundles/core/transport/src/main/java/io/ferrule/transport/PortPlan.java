package io.ferrule.transport;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Format;
import io.ferrule.api.port.Wire;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import io.ferrule.transport.settings.ClientRules;
import io.ferrule.transport.settings.ConnectionRules;
import io.ferrule.transport.settings.PortDevice;
import io.ferrule.transport.settings.Rs485Settings;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A port's checked configuration.
 *
 * @param baud 0 on a TCP port that states none
 */
public record PortPlan(
    PortDevice device,
    int baud,
    Format format,
    boolean echo,
    Rs485Settings rs485,
    ClientRules clients,
    ConnectionRules connection)
    implements Plan {
  private static final int DEFAULT_BAUD = 9600;

  static PortPlan read(Settings settings) {
    Keys keys = new Keys(settings);
    keys.required("device", PortDevice.FORMS);
    Optional<PortDevice> named = keys.optional("device", PortDevice::parse);
    PortDevice device = named.orElse(PortDevice.serial(""));
    boolean serial = device.medium() == Medium.SERIAL;
    int baud =
        keys.optional("baud", Parsers.integer(1, 20_000_000)).orElse(serial ? DEFAULT_BAUD : 0);
    Format format = keys.get("format", "8N1", PortPlan::parseFormat);
    boolean echo = keys.flag("echo", false);
    Rs485Settings rs485 = Rs485Settings.read(keys);
    ClientRules clients = ClientRules.read(keys);
    if (!rs485.equals(Rs485Settings.OFF) && (!serial || rs485.mode() == Rs485Settings.Mode.OFF)) {
      settings.warning(
          "rs485",
          serial
              ? "is off, so its polarity and delays do nothing"
              : "does nothing on a TCP port; set direction control in the device server");
      rs485 = Rs485Settings.OFF;
    }
    if (!clients.equals(ClientRules.DEFAULT)
        && named.isPresent()
        && device.medium() != Medium.ACCEPTED
        && !device.udp()) {
      settings.warning("device", "is not listen://, so the clients keys do nothing");
      clients = ClientRules.DEFAULT;
    }
    ConnectionRules connection = ConnectionRules.read(settings);
    if (named.isPresent()) {
      connection = connection.fitTo(device, settings);
    }
    return new PortPlan(device, baud, format, echo, rs485, clients, connection);
  }

  private static Format parseFormat(String text) throws BadInput {
    return Format.parse(text).orElseThrow(() -> BadInput.expected(Format.FORMS, text));
  }

  public PortPlan tuned(OptionalInt otherBaud, Optional<Format> otherFormat) {
    return new PortPlan(
        device,
        otherBaud.orElse(baud),
        otherFormat.orElse(format),
        echo,
        rs485,
        clients,
        connection);
  }

  @Override
  public Optional<String> resource() {
    return Optional.of(device.toString());
  }

  @Override
  public Optional<Wire> wire() {
    return Optional.of(new Wire(device.medium(), baud, format.bits()));
  }

  /** Where the port leads: every key that decides which devices are at its other end. */
  public String endpoint() {
    return device + connection.greeting().map(greeting -> " greeting " + greeting.hex()).orElse("");
  }

  public long characterTime() {
    return baud == 0 ? 0 : format.bits() * 1_000_000_000L / baud;
  }

  public String label() {
    return device.medium() == Medium.SERIAL
        ? device + " (" + baud + " " + format + ")"
        : device.toString();
  }

  /** Whether the device can stay open when the port changes to the other plan. */
  public boolean sameLineAs(PortPlan other) {
    return other.equals(new PortPlan(device, baud, format, echo, rs485, other.clients, connection));
  }
}
