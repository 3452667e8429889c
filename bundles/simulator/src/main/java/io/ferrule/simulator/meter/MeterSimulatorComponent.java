package io.ferrule.simulator.meter;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.Frame;
import io.ferrule.simulator.SimulatorKind;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs the simulated meters. */
@Component(service = Kind.class, immediate = true)
public final class MeterSimulatorComponent extends SimulatorKind<MeterSimulatorPlan> {
  static final String PID = "io.ferrule.simulator.meter";

  private final Ports ports;

  @Activate
  public MeterSimulatorComponent(@Reference Ports ports) {
    super(PID);
    this.ports = ports;
  }

  @Override
  public MeterSimulatorPlan plan(Settings settings) {
    Keys keys = new Keys(settings);
    return new MeterSimulatorPlan(keys.port(), keys.integer("unit", 1, 1, Frame.LAST_UNIT));
  }

  @Override
  protected Simulation start(String name, MeterSimulatorPlan plan) {
    Lease lease = ports.exclusive(plan.port(), "simulated meter");
    SimulatedMeter meter = new SimulatedMeter(plan, lease, new MeterRegisters(lease.now()));
    lease.start(meter);
    return meter;
  }

  @Deactivate
  void stop() {
    run(Map.of());
  }
}
