package io.ferrule.simulator.meter;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import java.util.Map;
import java.util.Optional;

/** The checked configuration of a simulated meter, which has its port to itself. */
record MeterSimulatorPlan(String port, int unit) implements Plan {
  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "simulated meter", "", Map.of()));
  }
}
