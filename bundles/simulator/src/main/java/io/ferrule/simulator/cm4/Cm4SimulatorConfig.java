package io.ferrule.simulator.cm4;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(
    factoryPid = Cm4SimulatorComponent.PID,
    name = "Ferrule simulated CM4 monitors",
    description = "One or more CM4 gas monitors on a line, with a leak now and then")
interface Cm4SimulatorConfig {
  @AttributeDefinition(name = "Name", description = "What to call this line", required = false)
  String name();

  @AttributeDefinition(name = "Port", description = "The name of the port to answer on")
  String port();

  @AttributeDefinition(
      name = "Addresses",
      description = "The monitors' addresses, 1 to 255, separated by commas",
      defaultValue = "1")
  String addresses();

  @AttributeDefinition(
      name = "Protocol version",
      description = "1 or 2; requests of the other version get no reply",
      defaultValue = "1")
  String version();

  @AttributeDefinition(
      name = "Time between leaks",
      description = "A leak fills the last third of each such period, on points 1 to 3 in turn",
      defaultValue = "90s")
  String leak_every();

  @AttributeDefinition(
      name = "Frozen",
      description = "true stops the clock in the middle of a leak, so that no value changes",
      defaultValue = "false")
  String frozen();

  @AttributeDefinition(
      name = "Reply delay",
      description = "How long a monitor takes to answer",
      defaultValue = "10ms")
  String delay();
}
