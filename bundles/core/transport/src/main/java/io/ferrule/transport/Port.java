package io.ferrule.transport;

import io.ferrule.api.config.Status;
import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.Wire;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What lasts under a port's name while its link and its holders change. Thread-safe. */
final class Port {
  private final String name;
  private final PortLoop loop;
  private final Holders holders;
  private final Trace trace = new Trace();
  private final Figures figures = new Figures();
  private volatile @Nullable Link link;

  Port(String name, Timers timers) {
    this.name = name;
    loop = new PortLoop(name, timers);
    holders = new Holders(loop.scope());
  }

  static String unconfigured(String name) {
    return "port " + name + " is not configured; add " + PortKind.PID + "-" + name + ".cfg";
  }

  String name() {
    return name;
  }

  PortLoop loop() {
    return loop;
  }

  Holders holders() {
    return holders;
  }

  Trace trace() {
    return trace;
  }

  List<TracedFrame> trace(long after) {
    return trace.read(after, holders::describe);
  }

  Figures figures() {
    return figures;
  }

  /** Closes what cannot stay open under the next plan. */
  void prepareFor(PortPlan next) {
    Link current = link;
    if (current != null && !current.plan().sameLineAs(next)) {
      loop.visit(() -> current.stop("the port's settings changed"));
    }
  }

  void configure(PortPlan plan, Supplier<Link> newLink) {
    Link current = link;
    if (current != null && !current.isStopped()) {
      loop.visit(() -> current.admit(plan.clients()));
      return;
    }
    if (current != null && !current.plan().device().equals(plan.device())) {
      holders.forgetNote();
    }
    trace.sizeFor(plan.device().medium());
    Link fresh = newLink.get();
    link = fresh;
    fresh.start();
  }

  void unconfigure() {
    Link current = link;
    link = null;
    if (current != null) {
      loop.visit(() -> current.stop("the port was shut down"));
    }
    holders.forgetNote();
  }

  /** Why a holder has no channel. A server can use a listening port that has no client yet. */
  Optional<String> trouble(boolean needsClient) {
    Link current = link;
    if (current == null) {
      return Optional.of(unconfigured(name));
    }
    Link.Condition condition = current.condition();
    if (condition.state() != State.OK) {
      return Optional.of(condition.detail());
    }
    return needsClient && holders.channels().isEmpty()
        ? Optional.of("nothing has connected to " + current.plan().device())
        : Optional.empty();
  }

  Optional<Wire> wire() {
    return Optional.ofNullable(link).flatMap(current -> current.plan().wire());
  }

  Status status() {
    Link current = link;
    if (current == null) {
      return new Status(State.DOWN, unconfigured(name), Map.of());
    }
    Map<String, Long> all = figures.read(current.plan());
    if (current.plan().device().medium() == Medium.ACCEPTED) {
      all.put("clients", (long) holders.channels().size());
    }
    Link.Condition condition = current.condition();
    String warning = condition.state() == State.OK ? current.warning() : "";
    return warning.isEmpty()
        ? new Status(condition.state(), condition.detail(), all)
        : new Status(State.WARNING, warning, all);
  }
}
