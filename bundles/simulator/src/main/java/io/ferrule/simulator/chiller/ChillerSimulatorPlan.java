package io.ferrule.simulator.chiller;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.bacnet.link.PtpSettings;
import java.util.Map;
import java.util.Optional;

/** The checked configuration of a simulated plant. */
record ChillerSimulatorPlan(
    String port, int instance, int network, PtpSettings link, boolean frozen) implements Plan {
  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "simulated chiller plant", "", Map.of()));
  }
}
