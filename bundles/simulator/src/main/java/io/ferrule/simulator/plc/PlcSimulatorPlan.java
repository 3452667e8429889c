package io.ferrule.simulator.plc;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The checked configuration of a simulated PLC. */
record PlcSimulatorPlan(String port, int station, Duration scan, boolean frozen, int pduSize)
    implements Plan {
  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "simulated PLC", "station " + station, Map.of()));
  }
}
