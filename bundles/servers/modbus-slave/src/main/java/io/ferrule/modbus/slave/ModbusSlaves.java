package io.ferrule.modbus.slave;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Ports;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs the configured Modbus slaves, with one {@link Station} for each port that has any. */
@Component(service = Kind.class, immediate = true)
public final class ModbusSlaves implements Kind<SlavePlan> {
  static final String PID = "io.ferrule.modbus.slave";

  private final Ports ports;
  private final Points points;
  private final Map<String, Station> stations = new ConcurrentHashMap<>();
  private volatile Map<String, SlavePlan> running = Map.of();
  private boolean deactivated;

  @Activate
  public ModbusSlaves(@Reference Ports ports, @Reference Points points) {
    this.ports = ports;
    this.points = points;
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
  public SlavePlan plan(Settings settings) {
    return SlavePlan.read(settings);
  }

  @Override
  public synchronized void run(Map<String, SlavePlan> plans) {
    if (deactivated) {
      return;
    }
    Map<String, List<SlavePlan>> byPort =
        plans.values().stream().collect(Collectors.groupingBy(SlavePlan::port));
    byPort.forEach(this::serve);
    running = Map.copyOf(plans);
    List<Station> unwanted =
        List.copyOf(stations.keySet()).stream()
            .filter(port -> !byPort.containsKey(port))
            .map(stations::remove)
            .toList();
    unwanted.forEach(Station::stop);
    unwanted.forEach(Station::awaitStop);
  }

  @Override
  public Status status(String name) {
    SlavePlan plan = running.get(name);
    Station station = plan == null ? null : stations.get(plan.port());
    return plan == null || station == null
        ? new Status(Status.State.DOWN, "not running", Map.of())
        : station.status(plan.unit());
  }

  @Deactivate
  synchronized void deactivate() {
    run(Map.of());
    deactivated = true;
  }

  private void serve(String port, List<SlavePlan> plans) {
    Station station = stations.get(port);
    if (station == null) {
      station = new Station(ports.exclusive(port, "the Modbus slave"), points, plans);
      stations.put(port, station);
      station.start();
    } else {
      station.serve(plans);
    }
  }
}
