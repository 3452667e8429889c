package io.ferrule.transport.port;

import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.diagnostics.PortStatistics.Counter;
import io.ferrule.transport.diagnostics.RecentFault;
import io.ferrule.transport.loop.TaskScope;
import io.ferrule.transport.settings.ClientRules;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a port's serial device or socket open. After a failure it records the cause and retries
 * without limit.
 */
public abstract class PortLink {
  public static final Logger LOG = LoggerFactory.getLogger(PortLink.class);

  private static final long FIRST_RETRY_DELAY = Duration.ofMillis(50).toNanos();

  public final ManagedPort port;
  public final TaskScope scope;
  private final PortPlan plan;
  private final long maxRetryDelay;
  private final RecentFault cause = new RecentFault();
  private final RecentFault echoFault = new RecentFault();
  private volatile LinkStatus condition;
  private boolean logSaysUp;
  private long retryDelay = FIRST_RETRY_DELAY;
  private long openedAt;

  record LinkStatus(State state, String detail) {}

  protected PortLink(ManagedPort port, PortPlan plan, Duration maxRetryDelay) {
    this.port = port;
    this.plan = plan;
    this.maxRetryDelay = maxRetryDelay.toNanos();
    scope = port.loop().scope();
    condition = new LinkStatus(State.WAITING, "opening " + plan.label());
  }

  /** Starts one attempt to open, which ends in {@link #up} or {@link #down}. It must not block. */
  protected abstract void attempt();

  /** Closes a socket that is listening or still connecting. Channels are closed separately. */
  protected void closeSockets() {}

  /** Called when one of this link's channels has closed. */
  protected void channelClosed(BufferedChannel channel, String why) {
    // Keep backing off if the peer accepted the connection and closed it at once.
    if (channel.lastReceivedAt() - openedAt > 0 || System.nanoTime() - openedAt > maxRetryDelay) {
      resetRetryDelay();
    }
    down(plan.device() + " closed: " + why);
  }

  protected final void resetRetryDelay() {
    retryDelay = FIRST_RETRY_DELAY;
  }

  /** Called after a lease has got the port. */
  protected void holderChanged() {}

  /** The medium of this link's channels. Called on any thread. */
  public Medium medium() {
    return plan.device().medium();
  }

  /** Why an open port has no channel. Called on any thread. */
  protected String noClient() {
    return "nothing has connected to " + plan.device();
  }

  /** What the status says of a port that is open and has no warning. Called on any thread. */
  protected String remark() {
    return "";
  }

  /** Shows that the link has nothing to open yet. */
  protected final void waiting(String why) {
    condition = new LinkStatus(State.WAITING, why);
  }

  /** Applies changed rules for clients, where there are any. */
  protected void applyClientRules(ClientRules clients) {}

  /** A warning about a port that is open, or "". Called on any thread. */
  public String warning() {
    return echoFault.get();
  }

  public final PortPlan plan() {
    return plan;
  }

  final LinkStatus condition() {
    return condition;
  }

  public final boolean isStopped() {
    return scope.hasEnded();
  }

  final void start() {
    scope.execute(this::attempt);
  }

  final void stop(String why) {
    scope.end();
    condition = new LinkStatus(State.WAITING, why);
    closeSockets();
    port.leases().channels().forEach(channel -> channel.end(why));
    LOG.info("port {}: released {}, because {}", port.name(), plan.device(), why);
  }

  protected final void up() {
    openedAt = System.nanoTime();
    condition = new LinkStatus(State.OK, "");
    port.statistics().add(Counter.OPENS, 1);
    if (!logSaysUp) {
      logSaysUp = true;
      LOG.info("port {}: {} is open", port.name(), plan.label());
    }
  }

  /**
   * Marks the link as down and schedules a retry. A cause that keeps repeating is logged only once.
   */
  public final void down(String why) {
    if (isStopped()) {
      return;
    }
    condition = new LinkStatus(State.DOWN, why);
    if (cause.recordAndCheckNew(why)) {
      logSaysUp = false;
      LOG.warn("port {}: {}", port.name(), why);
    }
    scope.schedule(retryDelay, this::attempt);
    retryDelay = Math.min(retryDelay * 2, maxRetryDelay);
  }

  final void echoFailed() {
    port.statistics().add(Counter.ECHO_FAULTS, 1);
    String warning =
        "what is sent on "
            + plan.device()
            + " does not come back intact; if the adapter has no echo, set echo = false, and"
            + " otherwise check the wiring and look for a second master";
    if (echoFault.recordAndCheckNew(warning)) {
      LOG.warn("port {}: {}", port.name(), warning);
    }
  }
}
