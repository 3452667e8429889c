package io.ferrule.ppi.slave;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Ports;
import io.ferrule.s7.Station;
import io.ferrule.s7.Stations;
import java.util.HashMap;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the stations that offer points to a PPI master. */
@Component(service = Kind.class, immediate = true)
public final class PpiSlaveComponent implements Kind<PpiSlavePlan> {
  static final String PID = "io.ferrule.ppi.slave";

  private final Points points;
  private final Stations stations;

  @Activate
  public PpiSlaveComponent(@Reference Ports ports, @Reference Points points) {
    this.points = points;
    this.stations = new Stations(ports, "PPI slave");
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
  public PpiSlavePlan plan(Settings settings) {
    return PpiSlavePlan.read(settings);
  }

  @Override
  public void run(Map<String, PpiSlavePlan> plans) {
    Map<String, Station> wanted = new HashMap<>();
    plans.forEach(
        (name, plan) ->
            wanted.put(
                name,
                new Station(
                    plan.port(),
                    plan.station(),
                    plan.timing(),
                    new PointBackedCpu(name, plan, points))));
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
