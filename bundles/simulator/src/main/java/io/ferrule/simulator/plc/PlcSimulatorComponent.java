package io.ferrule.simulator.plc;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.Keys;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Job;
import io.ferrule.s7.Station;
import io.ferrule.s7.Stations;
import io.ferrule.s7.Timing;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs the simulated PLCs. One keeps its memory until its configuration changes. */
@Component(service = Kind.class, immediate = true)
public final class PlcSimulatorComponent implements Kind<PlcSimulatorPlan> {
  static final String PID = "io.ferrule.simulator.plc";

  private static final Timing TIMING =
      new Timing(Optional.empty(), Duration.ofMillis(100), Duration.ofMillis(500));

  private final Stations stations;
  private Map<String, SimulatedCpu> running = Map.of();

  @Activate
  public PlcSimulatorComponent(@Reference Ports ports) {
    this.stations = new Stations(ports, "simulated PLC");
  }

  @Override
  public String pid() {
    return PID;
  }

  @Override
  public Role role() {
    return Role.SERVER;
  }

  @Override
  public PlcSimulatorPlan plan(Settings settings) {
    Keys keys = new Keys(settings);
    return new PlcSimulatorPlan(
        keys.port(),
        keys.integer("station", 2, 0, Frame.LAST_STATION),
        keys.duration("scan", "10ms"),
        keys.flag("frozen", false),
        keys.integer("pdu.size", Job.USUAL_PDU, Job.SMALLEST_PDU, Job.USUAL_PDU));
  }

  @Override
  public void run(Map<String, PlcSimulatorPlan> plans) {
    Map<String, SimulatedCpu> next = new HashMap<>();
    Map<String, Station> wanted = new HashMap<>();
    plans.forEach(
        (name, plan) -> {
          SimulatedCpu old = running.get(name);
          SimulatedCpu plc =
              old != null && old.plan().equals(plan) ? old : new SimulatedCpu(name, plan);
          next.put(name, plc);
          wanted.put(name, new Station(plan.port(), plan.station(), TIMING, plc));
        });
    running = next;
    stations.run(wanted).join();
  }

  @Override
  public Status status(String name) {
    return stations.status(name);
  }

  @Deactivate
  void stop() {
    stations.close().join();
  }
}
