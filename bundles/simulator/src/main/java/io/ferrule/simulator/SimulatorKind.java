package io.ferrule.simulator;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Status;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Base class of a simulator's component: starts and stops its simulations. Each keeps its state
 * until its configuration changes.
 *
 * @param <P> a checked configuration
 */
public abstract class SimulatorKind<P extends Plan> implements Kind<P> {
  private final String pid;
  private final Map<String, Simulation> running = new ConcurrentHashMap<>();

  /** One simulated device, or line of devices, with its lease. */
  public interface Simulation {
    Plan plan();

    Status status();

    void close();
  }

  protected SimulatorKind(String pid) {
    this.pid = pid;
  }

  protected abstract Simulation start(String name, P plan);

  @Override
  public final String pid() {
    return pid;
  }

  @Override
  public final Role role() {
    return Role.SERVER;
  }

  @Override
  public final synchronized void run(Map<String, P> plans) {
    running.forEach(
        (name, simulation) -> {
          if (!simulation.plan().equals(plans.get(name))) {
            running.remove(name);
            simulation.close();
          }
        });
    plans.forEach((name, plan) -> running.computeIfAbsent(name, absent -> start(name, plan)));
  }

  @Override
  public final Status status(String name) {
    Simulation simulation = running.get(name);
    return simulation == null
        ? new Status(Status.State.WAITING, "not started", Map.of())
        : simulation.status();
  }
}
