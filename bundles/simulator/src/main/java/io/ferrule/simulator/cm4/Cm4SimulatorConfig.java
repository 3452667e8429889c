package io.ferrule.simulator.cm4;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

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
      defaultValue = "1",
      options = {@Option(label = "1", value = "1"), @Option(label = "2", value = "2")})
  String version();

  @AttributeDefinition(
      name = "Enabled points",
      description = "With 3, gas point 4 is disabled, so its values are faults",
      defaultValue = "3",
      options = {@Option(label = "3", value = "3"), @Option(label = "4", value = "4")})
  String points();

  @AttributeDefinition(
      name = "Time between leaks",
      description = "A leak fills the last third of each such period, on points 1 to 3 in turn",
      defaultValue = "90s")
  String leak_every();

  @AttributeDefinition(
      name = "Frozen",
      description = "true stops the clock in the middle of a leak, so that no value changes",
      defaultValue = "false",
      options = {
        @Option(label = "false", value = "false"),
        @Option(label = "true", value = "true")
      })
  String frozen();

  @AttributeDefinition(
      name = "Reply delay",
      description = "How long a monitor takes to answer",
      defaultValue = "10ms")
  String delay();
}
