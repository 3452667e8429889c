package io.ferrule.transport.port;

import io.ferrule.api.config.Status;
import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.Wire;
import io.ferrule.transport.PortComponent;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.diagnostics.FrameTrace;
import io.ferrule.transport.diagnostics.PortStatistics;
import io.ferrule.transport.loop.PortLoop;
import io.ferrule.transport.loop.TimerThread;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One named port with its loop, trace and statistics. It stays while its link and its leases
 * change. Thread-safe.
 */
public final class ManagedPort {
  private final String name;
  private final PortLoop loop;
  private final LeaseRegistry leases;
  private final FrameTrace trace = new FrameTrace();
  private final PortStatistics statistics = new PortStatistics();
  private volatile @Nullable PortLink link;
  private volatile Optional<String> endpoint = Optional.empty();

  public ManagedPort(String name, TimerThread timers) {
    this.name = name;
    loop = new PortLoop(name, timers);
    leases = new LeaseRegistry(name, loop.scope(), this::holderChanged);
  }

  private void holderChanged() {
    PortLink current = link;
    if (current != null) {
      current.scope.execute(current::holderChanged);
    }
  }

  public static String unconfigured(String name) {
    return "port " + name + " is not configured; add " + PortComponent.PID + "-" + name + ".cfg";
  }

  public String name() {
    return name;
  }

  public PortLoop loop() {
    return loop;
  }

  public LeaseRegistry leases() {
    return leases;
  }

  FrameTrace trace() {
    return trace;
  }

  public List<TracedFrame> trace(long after) {
    return trace.read(after, leases::describe);
  }

  public PortStatistics statistics() {
    return statistics;
  }

  /** Stops the link if the next plan needs the device to be opened again. */
  public void prepareFor(PortPlan next) {
    PortLink current = link;
    if (current != null && !current.plan().sameLineAs(next)) {
      loop.runLocked(
          () -> {
            current.stop("the port's settings changed");
            // Leases hear of the closed channel in a later task, and then see where the port leads.
            endpoint = Optional.of(next.endpoint());
          });
    }
  }

  public void configure(PortPlan plan, Supplier<PortLink> newLink) {
    endpoint = Optional.of(plan.endpoint());
    PortLink current = link;
    if (current != null && !current.isStopped()) {
      loop.runLocked(() -> current.applyClientRules(plan.clients()));
      return;
    }
    if (current != null && !current.plan().device().equals(plan.device())) {
      leases.forgetNote();
    }
    trace.sizeFor(plan.device().medium());
    PortLink fresh = newLink.get();
    loop.runLocked(() -> leases.peers().reset(plan.connection().greeting().isPresent()));
    link = fresh;
    fresh.start();
  }

  public void unconfigure() {
    PortLink current = link;
    link = null;
    endpoint = Optional.empty();
    if (current != null) {
      loop.runLocked(() -> current.stop("the port was shut down"));
    }
    leases.forgetNote();
  }

  /**
   * Why a lease has no channel, if so. A server can use a listening port that has no client yet.
   */
  Optional<String> trouble(boolean needsClient) {
    PortLink current = link;
    if (current == null) {
      return Optional.of(unconfigured(name));
    }
    PortLink.LinkStatus condition = current.condition();
    if (condition.state() != State.OK) {
      return Optional.of(condition.detail());
    }
    return needsClient && leases.channels().isEmpty()
        ? Optional.of(current.noClient())
        : Optional.empty();
  }

  public Optional<String> endpoint() {
    String peer = leases.peers().replacement();
    return peer.isEmpty() ? endpoint : endpoint.map(address -> address + " peer " + peer);
  }

  public Optional<Wire> wire() {
    return Optional.ofNullable(link).flatMap(current -> current.plan().wire());
  }

  public Status status() {
    PortLink current = link;
    if (current == null) {
      return new Status(State.DOWN, unconfigured(name), Map.of());
    }
    Map<String, Long> all = statistics.read(current.plan(), current.medium());
    if (current.medium() == Medium.ACCEPTED) {
      all.put("clients", (long) leases.channels().size());
    }
    PortLink.LinkStatus condition = current.condition();
    String warning = condition.state() == State.OK ? current.warning() : "";
    return warning.isEmpty()
        ? new Status(
            condition.state(),
            condition.state() == State.OK ? current.remark() : condition.detail(),
            all)
        : new Status(State.WARNING, warning, all);
  }
}
