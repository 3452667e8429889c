package io.ferrule.modbus.bridge;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.modbus.bridge.line.BridgeLine;
import io.ferrule.modbus.bridge.session.MasterPortHandler;
import io.ferrule.modbus.bridge.status.BridgeReporter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the configurations of Modbus bridges. */
@Component(service = Kind.class, immediate = true)
public final class ModbusBridgeComponent implements Kind<ModbusBridgePlan> {
  static final String PID = "io.ferrule.modbus.bridge";

  private final Ports ports;
  private final Map<String, RunningBridge> running = new ConcurrentHashMap<>();
  private boolean deactivated;

  private record RunningBridge(ModbusBridgePlan plan, MasterPortHandler handler) {}

  @Activate
  public ModbusBridgeComponent(@Reference Ports ports) {
    this.ports = ports;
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
  public ModbusBridgePlan plan(Settings settings) {
    return ModbusBridgePlan.read(settings);
  }

  /** A changed bridge hands over to its new self, just as in an update of the bundle. */
  @Override
  public synchronized void run(Map<String, ModbusBridgePlan> plans) {
    if (deactivated) {
      return;
    }
    Map<String, RunningBridge> unwanted = new HashMap<>(running);
    unwanted.entrySet().removeIf(old -> old.getValue().plan().equals(plans.get(old.getKey())));
    unwanted.values().forEach(bridge -> bridge.handler().stop());
    unwanted.values().forEach(bridge -> bridge.handler().awaitStop());
    running.keySet().removeAll(unwanted.keySet());
    plans.forEach((name, plan) -> running.computeIfAbsent(name, absent -> start(name, plan)));
  }

  @Override
  public Status status(String name) {
    RunningBridge bridge = running.get(name);
    return bridge == null
        ? new Status(Status.State.DOWN, "not running", Map.of())
        : bridge.handler().status();
  }

  @Deactivate
  synchronized void deactivate() {
    run(Map.of());
    deactivated = true;
  }

  private RunningBridge start(String name, ModbusBridgePlan plan) {
    String holder = "the Modbus bridge " + name;
    Lease masters = ports.exclusive(plan.port(), holder);
    BridgeReporter reporter = new BridgeReporter(name, masters);
    BridgeLine line =
        new BridgeLine(ports.shared(plan.line(), holder), plan.lineSettings(), reporter);
    MasterPortHandler handler =
        new MasterPortHandler(masters, line, plan.filter(), plan.handover(), reporter);
    handler.start();
    return new RunningBridge(plan, handler);
  }
}
