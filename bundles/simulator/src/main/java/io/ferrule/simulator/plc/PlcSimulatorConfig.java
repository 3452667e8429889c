package io.ferrule.simulator.plc;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The keys of a simulated PLC, as consoles show them. */
@ObjectClassDefinition(
    factoryPid = PlcSimulatorComponent.PID,
    name = "Ferrule simulator: S7-200 PLC",
    description = "Answers a PPI master as a CPU 226 would")
@interface PlcSimulatorConfig {
  @AttributeDefinition(name = "Name", description = "What this PLC is called", required = false)
  String name();

  @AttributeDefinition(name = "Port", description = "The name of the port that it answers on")
  String port();

  @AttributeDefinition(name = "Station", description = "Its PPI address, 0 to 126")
  String station() default "2";

  @AttributeDefinition(name = "Scan time", description = "How long a read or write takes")
  String scan() default "10ms";

  @AttributeDefinition(
      name = "Frozen",
      description =
          "If true, values do not change with time, and VW(2n) holds 1000+n until it is written",
      options = {
        @Option(label = "false", value = "false"),
        @Option(label = "true", value = "true")
      })
  String frozen() default "false";

  @AttributeDefinition(name = "PDU size", description = "The size that it grants, 112 to 240")
  String pdu_size() default "240";
}
