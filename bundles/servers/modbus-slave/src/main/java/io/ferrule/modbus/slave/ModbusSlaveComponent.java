package io.ferrule.modbus.slave;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Ports;
import io.ferrule.modbus.slave.session.SlavePortHandler;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Runs the configured Modbus slaves, with one {@link SlavePortHandler} for each port that has any.
 */
@Component(service = Kind.class, immediate = true)
public final class ModbusSlaveComponent implements Kind<ModbusSlavePlan> {
  static final String PID = "io.ferrule.modbus.slave";

  private final Ports ports;
  private final Points points;
  private final Map<String, SlavePortHandler> handlers = new ConcurrentHashMap<>();
  private volatile Map<String, ModbusSlavePlan> running = Map.of();
  private boolean deactivated;

  @Activate
  public ModbusSlaveComponent(@Reference Ports ports, @Reference Points points) {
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
  public ModbusSlavePlan plan(Settings settings) {
    return ModbusSlavePlan.read(settings);
  }

  @Override
  public synchronized void run(Map<String, ModbusSlavePlan> plans) {
    if (deactivated) {
      return;
    }
    Map<String, List<ModbusSlavePlan>> byPort =
        plans.values().stream().collect(Collectors.groupingBy(ModbusSlavePlan::port));
    byPort.forEach(this::serve);
    running = Map.copyOf(plans);
    List<SlavePortHandler> unwanted =
        List.copyOf(handlers.keySet()).stream()
            .filter(port -> !byPort.containsKey(port))
            .map(handlers::remove)
            .toList();
    unwanted.forEach(SlavePortHandler::stop);
    unwanted.forEach(SlavePortHandler::awaitStop);
  }

  @Override
  public Status status(String name) {
    ModbusSlavePlan plan = running.get(name);
    SlavePortHandler handler = plan == null ? null : handlers.get(plan.port());
    return plan == null || handler == null
        ? new Status(Status.State.DOWN, "not running", Map.of())
        : handler.status(plan.unit());
  }

  @Deactivate
  synchronized void deactivate() {
    run(Map.of());
    deactivated = true;
  }

  private void serve(String port, List<ModbusSlavePlan> plans) {
    SlavePortHandler handler = handlers.get(port);
    if (handler == null) {
      handler = new SlavePortHandler(ports.exclusive(port, "the Modbus slave"), points, plans);
      handlers.put(port, handler);
      handler.start();
    } else {
      handler.serve(plans);
    }
  }
}
