package io.ferrule.transport;

import io.ferrule.transport.settings.PortDevice;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The keys of a port, as consoles show them. */
@ObjectClassDefinition(
    factoryPid = PortComponent.PID,
    name = "Ferrule port",
    description = "A serial line, an outgoing TCP connection, a listening socket or a UDP address")
interface PortConfig {
  @AttributeDefinition(name = "Name", description = "What devices and servers call this port")
  String name();

  @AttributeDefinition(
      name = "Device",
      description = "The serial device or network address: " + PortDevice.FORMS)
  String device();

  @AttributeDefinition(
      name = "Baud rate",
      description =
          "Any rate that the adapter can do; 9600 if empty. On a TCP port, leave it empty or give"
              + " the rate of the serial line behind the device server",
      required = false)
  String baud();

  @AttributeDefinition(
      name = "Format",
      description = "Data bits, parity (N, E, O, M or S) and stop bits",
      defaultValue = "8N1",
      options = {
        @Option(label = "8N1", value = "8N1"),
        @Option(label = "8E1", value = "8E1"),
        @Option(label = "8O1", value = "8O1"),
        @Option(label = "8M1", value = "8M1"),
        @Option(label = "8S1", value = "8S1"),
        @Option(label = "8N2", value = "8N2"),
        @Option(label = "8E2", value = "8E2"),
        @Option(label = "8O2", value = "8O2"),
        @Option(label = "8M2", value = "8M2"),
        @Option(label = "8S2", value = "8S2"),
        @Option(label = "7N1", value = "7N1"),
        @Option(label = "7E1", value = "7E1"),
        @Option(label = "7O1", value = "7O1"),
        @Option(label = "7M1", value = "7M1"),
        @Option(label = "7S1", value = "7S1"),
        @Option(label = "7N2", value = "7N2"),
        @Option(label = "7E2", value = "7E2"),
        @Option(label = "7O2", value = "7O2"),
        @Option(label = "7M2", value = "7M2"),
        @Option(label = "7S2", value = "7S2")
      })
  String format();

  @AttributeDefinition(
      name = "Echo",
      description = "true if the adapter hears what it sends, as some two-wire adapters do",
      defaultValue = "false",
      options = {
        @Option(label = "false", value = "false"),
        @Option(label = "true", value = "true")
      })
  String echo();

  @AttributeDefinition(
      name = "RS-485 direction control",
      description =
          "off if the adapter switches by itself, kernel to have the system's driver do it, or rts"
              + " to have Ferrule switch RTS",
      defaultValue = "off",
      options = {
        @Option(label = "off", value = "off"),
        @Option(label = "kernel", value = "kernel"),
        @Option(label = "rts", value = "rts")
      })
  String rs485();

  @AttributeDefinition(
      name = "RTS while sending",
      description = "high (asserted) or low",
      defaultValue = "high",
      options = {@Option(label = "high", value = "high"), @Option(label = "low", value = "low")})
  String rs485_polarity();

  @AttributeDefinition(
      name = "Delay before sending",
      description = "From switching the transmitter on to the first byte; at most 100ms",
      defaultValue = "0ms")
  String rs485_before();

  @AttributeDefinition(
      name = "Delay after sending",
      description = "From the last byte to switching the transmitter off; at most 100ms",
      defaultValue = "0ms")
  String rs485_after();

  @AttributeDefinition(
      name = "Connect",
      description =
          "On tcp://, as-needed closes the connection between scans, so that another master can use the device",
      defaultValue = "always",
      options = {
        @Option(label = "always", value = "always"),
        @Option(label = "as-needed", value = "as-needed")
      })
  String connect();

  @AttributeDefinition(
      name = "Delay after connecting",
      description =
          "How long to wait after each TCP connect, before the first request; at most 1min",
      defaultValue = "0ms")
  String connect_delay();

  @AttributeDefinition(
      name = "Greeting",
      description =
          "On listen://, the text that the right modem sends first, or hex: and its bytes; other clients are disconnected",
      required = false)
  String greeting();

  @AttributeDefinition(
      name = "Maximum clients",
      description =
          "On listen://, when one more client connects, the one that has been idle longest is disconnected",
      defaultValue = "32")
  String clients_max();

  @AttributeDefinition(
      name = "Allowed clients",
      description = "On listen://, addresses and ranges such as 192.168.1.0/24; anyone if empty",
      required = false)
  String clients_allow();

  @AttributeDefinition(
      name = "Idle limit",
      description = "On listen://, a client that is silent this long is disconnected; 0s for never",
      defaultValue = "10min")
  String clients_idle();
}
