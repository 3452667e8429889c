package io.ferrule.simulator.meter;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of a simulated meter, as consoles show them. */
@ObjectClassDefinition(
    factoryPid = MeterSimulatorComponent.PID,
    name = "Ferrule simulator: power meter",
    description = "Answers a Modbus master, in RTU on a serial port and in TCP on any other")
@interface MeterSimulatorConfig {
  @AttributeDefinition(name = "Name", description = "What this meter is called", required = false)
  String name();

  @AttributeDefinition(name = "Port", description = "The name of the port that it answers on")
  String port();

  @AttributeDefinition(name = "Unit", description = "Its Modbus address, 1 to 247")
  String unit() default "1";
}
