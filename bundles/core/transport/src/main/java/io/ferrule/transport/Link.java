package io.ferrule.transport;

import io.ferrule.api.config.Status.State;
import io.ferrule.transport.Figures.Count;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the device of one plan open, trying again for ever, and knows why it is not. */
abstract class Link {
  static final Logger LOG = LoggerFactory.getLogger(Link.class);

  private static final long FIRST_PAUSE = Duration.ofMillis(50).toNanos();

  final Port port;
  final Scope scope;
  private final PortPlan plan;
  private final long longestPause;
  private final Recent cause = new Recent();
  private final Recent echoFault = new Recent();
  private volatile Condition condition;
  private boolean logSaysUp;
  private long pause = FIRST_PAUSE;
  private long openedAt;

  record Condition(State state, String detail) {}

  Link(Port port, PortPlan plan, Duration longestPause) {
    this.port = port;
    this.plan = plan;
    this.longestPause = longestPause.toNanos();
    scope = port.loop().scope();
    condition = new Condition(State.WAITING, "opening " + plan.label());
  }

  /** Begins one try, which ends in {@link #up} or {@link #down}. It must not block. */
  abstract void attempt();

  /** Closes what is not a channel. */
  void letGo() {}

  /** One of its channels has closed. */
  void ended(BufferedChannel channel, String why) {
    // A peer that accepts and hangs up at once is not called again at full speed.
    if (channel.lastIn() - openedAt > 0 || System.nanoTime() - openedAt > longestPause) {
      pause = FIRST_PAUSE;
    }
    down(plan.device() + " closed: " + why);
  }

  /** Applies changed rules for clients, where there are any. */
  void admit(Clients clients) {}

  /** What wants attention although the port works, or "". Called on any thread. */
  String warning() {
    return echoFault.get();
  }

  final PortPlan plan() {
    return plan;
  }

  final Condition condition() {
    return condition;
  }

  final boolean isStopped() {
    return scope.hasEnded();
  }

  final void start() {
    scope.execute(this::attempt);
  }

  final void stop(String why) {
    scope.end();
    condition = new Condition(State.WAITING, why);
    letGo();
    port.holders().channels().forEach(channel -> channel.end(why));
    LOG.info("port {}: released {}, because {}", port.name(), plan.device(), why);
  }

  final void up() {
    openedAt = System.nanoTime();
    condition = new Condition(State.OK, "");
    port.figures().add(Count.OPENS, 1);
    if (!logSaysUp) {
      logSaysUp = true;
      LOG.info("port {}: {} is open", port.name(), plan.label());
    }
  }

  /** A line that keeps failing in one way, or keeps coming and going, is logged once. */
  final void down(String why) {
    if (isStopped()) {
      return;
    }
    condition = new Condition(State.DOWN, why);
    if (cause.isNews(why)) {
      logSaysUp = false;
      LOG.warn("port {}: {}", port.name(), why);
    }
    scope.schedule(pause, this::attempt);
    pause = Math.min(pause * 2, longestPause);
  }

  final void echoFailed() {
    port.figures().add(Count.ECHO_FAULTS, 1);
    String warning =
        "what is sent on "
            + plan.device()
            + " does not come back intact; if the adapter has no echo, set echo = false, and"
            + " otherwise check the wiring and look for a second master";
    if (echoFault.isNews(warning)) {
      LOG.warn("port {}: {}", port.name(), warning);
    }
  }
}
