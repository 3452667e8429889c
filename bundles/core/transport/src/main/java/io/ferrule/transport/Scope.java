package io.ferrule.transport;

import io.ferrule.api.port.Loop.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Tasks and timers on a port's loop that end together. Thread-safe. */
final class Scope {
  private final PortLoop loop;
  private final Timers timers;
  private volatile boolean ended;

  Scope(PortLoop loop, Timers timers) {
    this.loop = loop;
    this.timers = timers;
  }

  void execute(Runnable work) {
    if (!ended) {
      loop.post(new Task(work));
    }
  }

  Timer schedule(Duration delay, Runnable work) {
    return schedule(TimeUnit.NANOSECONDS.convert(delay), work);
  }

  Timer schedule(long delayNanos, Runnable work) {
    Task task = new Task(work);
    Timer entry = timers.add(this, delayNanos, () -> loop.postAndRun(task));
    if (ended) {
      entry.cancel();
    }
    return () -> {
      task.cancelled = true;
      entry.cancel();
    };
  }

  /** Also lets go of the waiting timers, which would pin their owner's classes. */
  void end() {
    ended = true;
    timers.cancelAll(this);
  }

  boolean hasEnded() {
    return ended;
  }

  private final class Task implements Runnable {
    private final Runnable work;
    private volatile boolean cancelled;

    Task(Runnable work) {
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
