package io.ferrule.simulator.chiller;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

@ObjectClassDefinition(
    factoryPid = ChillerSimulatorComponent.PID,
    name = "Ferrule simulator: chiller plant",
    description = "Three chillers that answer a BACnet PTP call.")
interface ChillerSimulatorConfig {
  @AttributeDefinition(name = "Name", description = "What this plant is called.", required = false)
  String name();

  @AttributeDefinition(name = "Port", description = "The name of the port that it answers on.")
  String port();

  @AttributeDefinition(
      name = "Device instance",
      description = "0 to 4194302.",
      defaultValue = "1001",
      required = false)
  String instance();

  @AttributeDefinition(
      name = "Network",
      description = "The network that it is on, with MAC 01. With 0 it uses no addresses.",
      defaultValue = "1",
      required = false)
  String network();

  @AttributeDefinition(
      name = "Password",
      description = "What a caller has to give. Empty for none.",
      type = AttributeType.PASSWORD,
      required = false)
  String password();

  @AttributeDefinition(
      name = "Frozen",
      description =
          "If true, values do not change with time: analog input N holds N + 0.5, and odd binary inputs are on.",
      defaultValue = "false",
      required = false,
      options = {
        @Option(label = "false", value = "false"),
        @Option(label = "true", value = "true")
      })
  String frozen();
}
