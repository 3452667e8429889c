package io.ferrule.modbus.bridge;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

@ObjectClassDefinition(
    factoryPid = ModbusBridgeComponent.PID,
    name = "Ferrule Modbus bridge",
    description =
        "Passes the requests of Modbus TCP masters through to the devices on a field port.")
interface ModbusBridgeConfig {
  @AttributeDefinition(
      name = "Name",
      description = "What this bridge is called. A .cfg file takes it from its own name.",
      required = false)
  String name();

  @AttributeDefinition(
      name = "Port",
      description = "The name of the port that Modbus TCP masters connect to.")
  String port();

  @AttributeDefinition(
      name = "Line",
      description = "The name of the port that the devices are wired to.")
  String line();

  @AttributeDefinition(
      name = "Units",
      description =
          "The units that masters can reach: all, or a list such as 1,5-8. Broadcasts pass only if the list has 0.",
      defaultValue = "all",
      required = false)
  String units();

  @AttributeDefinition(
      name = "Read only",
      description = "Refuses writes, and every other request that could change a device.",
      defaultValue = "true",
      required = false,
      options = {
        @Option(label = "true", value = "true"),
        @Option(label = "false", value = "false")
      })
  String read_only();

  @AttributeDefinition(
      name = "Framing",
      description =
          "The framing on the line. With auto: rtu on a serial port, tcp on a network port.",
      defaultValue = "auto",
      required = false,
      options = {
        @Option(label = "auto", value = "auto"),
        @Option(label = "rtu", value = "rtu"),
        @Option(label = "ascii", value = "ascii"),
        @Option(label = "tcp", value = "tcp")
      })
  String framing();

  @AttributeDefinition(
      name = "Modbus TCP header",
      description =
          "lenient ignores the transaction id and length of a reply on the line, for devices that get them wrong.",
      defaultValue = "strict",
      required = false,
      options = {
        @Option(label = "strict", value = "strict"),
        @Option(label = "lenient", value = "lenient")
      })
  String header();

  @AttributeDefinition(
      name = "Timeout",
      description =
          "How long to wait for the start of a device's reply. Then the master gets exception 0B.",
      defaultValue = "1s",
      required = false)
  String timeout();

  @AttributeDefinition(
      name = "Late replies",
      description =
          "How long to keep watching for a late reply, so that it is not mistaken for the next one.",
      defaultValue = "3s",
      required = false)
  String late();

  @AttributeDefinition(
      name = "Delay",
      description = "An extra pause before each request on the line.",
      defaultValue = "0ms",
      required = false)
  String delay();

  @AttributeDefinition(
      name = "Queue timeout",
      description =
          "A request that has waited this long for the line is not sent. The master gets exception 0B.",
      defaultValue = "5s",
      required = false)
  String queue_timeout();

  @AttributeDefinition(
      name = "Handover timeout",
      description =
          "How long an update or a change of the bridge waits for the request that is on the line.",
      defaultValue = "2s",
      required = false)
  String handover_timeout();
}
