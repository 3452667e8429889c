package io.ferrule.simulator.chiller;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Ports;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.link.PtpSettings;
import io.ferrule.bacnet.network.Address;
import io.ferrule.mapping.Keys;
import io.ferrule.simulator.SimulatorKind;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs the simulated plants. */
@Component(service = Kind.class, immediate = true)
public final class ChillerSimulatorComponent extends SimulatorKind<ChillerSimulatorPlan> {
  static final String PID = "io.ferrule.simulator.chiller";

  private final Ports ports;

  @Activate
  public ChillerSimulatorComponent(@Reference Ports ports) {
    super(PID);
    this.ports = ports;
  }

  @Override
  public ChillerSimulatorPlan plan(Settings settings) {
    Keys keys = new Keys(settings);
    return new ChillerSimulatorPlan(
        keys.port(),
        keys.integer("instance", 1001, 0, ObjectId.WILDCARD - 1),
        keys.integer("network", 1, 0, Address.EVERYONE.network() - 1),
        PtpSettings.standard(false, settings.get("password", "")),
        keys.flag("frozen", false));
  }

  @Override
  protected Simulation start(String name, ChillerSimulatorPlan plan) {
    return new ChillerPlantDevice(
            name, plan, ports.exclusive(plan.port(), "simulated chiller plant " + name))
        .start();
  }

  @Deactivate
  void stop() {
    run(Map.of());
  }
}
