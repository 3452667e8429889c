package io.ferrule.transport.loop;

import io.ferrule.api.port.Loop.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A group of tasks and timers on a port's loop that are cancelled together. Thread-safe. */
public final class TaskScope {
  private final PortLoop loop;
  private final TimerThread timers;
  private volatile boolean ended;

  TaskScope(PortLoop loop, TimerThread timers) {
    this.loop = loop;
    this.timers = timers;
  }

  public void execute(Runnable work) {
    if (!ended) {
      loop.post(new ScopedTask(work));
    }
  }

  public Timer schedule(Duration delay, Runnable work) {
    return schedule(TimeUnit.NANOSECONDS.convert(delay), work);
  }

  public Timer schedule(long delayNanos, Runnable work) {
    ScopedTask task = new ScopedTask(work);
    Timer entry = timers.add(this, delayNanos, () -> loop.postAndRun(task));
    if (ended) {
      entry.cancel();
    }
    return () -> {
      task.cancelled = true;
      entry.cancel();
    };
  }

  /**
   * Cancels all tasks and removes the waiting timers, which would keep their owner's classes
   * loaded.
   */
  public void end() {
    ended = true;
    timers.cancelAll(this);
  }

  public boolean hasEnded() {
    return ended;
  }

  private final class ScopedTask implements Runnable {
    private final Runnable work;
    private volatile boolean cancelled;

    ScopedTask(Runnable work) {
      this.work = work;
    }

    @Override
    public void run() {
      if (!ended && !cancelled) {
        work.run();
      }
    }
  }
}
