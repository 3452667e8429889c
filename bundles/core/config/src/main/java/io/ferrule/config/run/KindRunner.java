package io.ferrule.config.run;

import io.ferrule.api.config.Plan;
import io.ferrule.config.plan.KindHandle;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls one kind's {@code run} on a separate thread, one call at a time, so that a slow kind does
 * not delay the others.
 */
public final class KindRunner {
  private static final Logger LOG = LoggerFactory.getLogger(KindRunner.class);
  private static final long MOST_MILLIS_BEHIND_PORTS = 500;

  private final KindHandle kind;
  private final Executor threads;
  private @Nullable Map<String, Plan> offered;
  private @Nullable Map<String, Plan> waiting;
  private List<KindRunner> ahead = List.of();
  private boolean busy;
  private String failure = "";

  KindRunner(KindHandle kind, Executor threads) {
    this.kind = kind;
    this.threads = threads;
  }

  public KindHandle kind() {
    return kind;
  }

  /**
   * Queues these plans. They run after the other runners have finished, or after a short timeout.
   * If several sets are queued, only the last is run.
   *
   * @return false if they are the same plans as last time, or the kind is closed
   */
  synchronized boolean offer(Map<String, Plan> plans, List<KindRunner> others) {
    if (kind.isClosed() || (offered != null && areSame(offered, plans))) {
      return false;
    }
    offered = plans;
    waiting = plans;
    ahead = others;
    if (!busy) {
      threads.execute(this::drain);
      busy = true;
    }
    return true;
  }

  /** Whether it has been given plans, and has run them. */
  public synchronized boolean isDone() {
    return offered != null && !busy;
  }

  /** Why the last run failed, or "". */
  public synchronized String failure() {
    return failure;
  }

  void close() {
    kind.close();
    synchronized (this) {
      offered = null;
      waiting = null;
    }
  }

  private void drain() {
    for (Map<String, Plan> plans = next(); plans != null; plans = next()) {
      String outcome = "";
      try {
        ahead().forEach(KindRunner::awaitIdle);
        kind.run(plans);
      } catch (KindHandle.CallFailedException e) {
        outcome = String.valueOf(e.getMessage());
        LOG.error("{}", outcome);
      } catch (KindHandle.GoneException e) {
        LOG.debug("{} went before it could run", kind.pid());
      }
      synchronized (this) {
        failure = outcome;
      }
    }
  }

  private synchronized List<KindRunner> ahead() {
    return ahead;
  }

  private synchronized @Nullable Map<String, Plan> next() {
    Map<String, Plan> plans = waiting;
    waiting = null;
    busy = plans != null;
    notifyAll();
    return plans;
  }

  private synchronized void awaitIdle() {
    long end = System.nanoTime() / 1_000_000 + MOST_MILLIS_BEHIND_PORTS;
    long left = MOST_MILLIS_BEHIND_PORTS;
    try {
      while (busy && left > 0) {
        wait(left);
        left = end - System.nanoTime() / 1_000_000;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  // Plans are compared by identity, as the API says. Their equals is another bundle's code.
  @SuppressWarnings("ReferenceEquality")
  private static boolean areSame(Map<String, Plan> a, Map<String, Plan> b) {
    return a.size() == b.size()
        && a.entrySet().stream().allMatch(entry -> entry.getValue() == b.get(entry.getKey()));
  }
}
