package io.ferrule.transport.loop;

import io.ferrule.api.port.Loop;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The timer thread for all ports. Unlike the JDK's scheduler, it is not woken for a timeout that is
 * set and cancelled with every request. Thread-safe.
 */
public final class TimerThread {
  private static final long NEVER = Long.MAX_VALUE;

  private final long origin = System.nanoTime();
  private final NavigableSet<ScheduledAction> entries =
      new TreeSet<>(
          Comparator.<ScheduledAction>comparingLong(entry -> entry.due)
              .thenComparingLong(entry -> entry.order));
  private final Thread thread;
  private long added;
  private long wakesAt;
  private volatile boolean stopped;

  public TimerThread(TransportThreads threads) {
    thread = threads.start("timers", this::runTimers);
  }

  /** Runs an action, which must not throw, on the timer thread. */
  public Loop.Timer add(Object owner, long delayNanos, Runnable action) {
    long now = now();
    long due = now + Math.max(0, Math.min(delayNanos, NEVER - now));
    ScheduledAction entry;
    boolean wake;
    synchronized (this) {
      entry = new ScheduledAction(owner, due, added++, action);
      entries.add(entry);
      wake = due < wakesAt;
      wakesAt = Math.min(due, wakesAt);
    }
    if (wake) {
      LockSupport.unpark(thread);
    }
    return entry;
  }

  synchronized void cancelAll(Object owner) {
    entries.removeIf(entry -> entry.owner.equals(owner));
  }

  public void stop() {
    stopped = true;
    LockSupport.unpark(thread);
  }

  private void runTimers() {
    while (!stopped) {
      if (!runOneThatIsDue()) {
        // An interrupt that a holder left behind would turn parking into spinning.
        Thread.interrupted();
        LockSupport.parkNanos(this, timeToSleep());
      }
    }
  }

  // A method of its own, so that no entry stays on the sleeping thread's stack.
  private boolean runOneThatIsDue() {
    ScheduledAction due = pollDue();
    if (due != null) {
      due.action.run();
    }
    return due != null;
  }

  private synchronized @Nullable ScheduledAction pollDue() {
    return entries.isEmpty() || entries.first().due > now() ? null : entries.pollFirst();
  }

  private synchronized long timeToSleep() {
    wakesAt = entries.isEmpty() ? NEVER : entries.first().due;
    return wakesAt - now();
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  private final class ScheduledAction implements Loop.Timer {
    private final Object owner;
    private final long due;
    private final long order;
    private final Runnable action;

    ScheduledAction(Object owner, long due, long order, Runnable action) {
      this.owner = owner;
      this.due = due;
      this.order = order;
      this.action = action;
    }

    @Override
    public void cancel() {
      synchronized (TimerThread.this) {
        entries.remove(this);
      }
    }
  }
}
