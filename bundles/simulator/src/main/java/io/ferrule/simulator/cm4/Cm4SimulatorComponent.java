package io.ferrule.simulator.cm4;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Ports;
import io.ferrule.simulator.SimulatorKind;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs lines of simulated CM4 monitors. */
@Component(service = Kind.class)
public final class Cm4SimulatorComponent extends SimulatorKind<Cm4SimulatorPlan> {
  static final String PID = "io.ferrule.simulator.cm4";

  private final Ports ports;

  @Activate
  public Cm4SimulatorComponent(@Reference Ports ports) {
    super(PID);
    this.ports = ports;
  }

  @Override
  public Cm4SimulatorPlan plan(Settings settings) {
    return Cm4SimulatorPlan.of(settings);
  }

  @Override
  protected Simulation start(String name, Cm4SimulatorPlan plan) {
    return SimulatedCm4Line.start(name, plan, ports);
  }

  @Deactivate
  void stop() {
    run(Map.of());
  }
}
