package io.ferrule.points.database;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats one step, and sleeps in between for as long as the step says. */
public final class DatabaseThread {
  private static final Logger LOG = LoggerFactory.getLogger(DatabaseThread.class);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);
  private static final Duration LONGEST_STOP = Duration.ofSeconds(2);

  private final Semaphore wakeUps = new Semaphore(0);
  private volatile boolean stopped;
  private volatile @Nullable Thread thread;

  /** The step gives the nanoseconds until it is due again. */
  public void start(String name, LongSupplier step) {
    Thread started = new Thread(() -> run(step), name);
    started.setDaemon(true);
    thread = started;
    started.start();
  }

  public void wake() {
    wakeUps.release();
  }

  public void stop() {
    stopped = true;
    wake();
    Thread running = thread;
    try {
      if (running != null) {
        running.join(LONGEST_STOP.toMillis());
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(LongSupplier step) {
    try {
      while (!stopped) {
        if (wakeUps.tryAcquire(attempt(step), TimeUnit.NANOSECONDS)) {
          wakeUps.drainPermits();
        }
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** If this thread died, no deadline would ever pass again. */
  private static long attempt(LongSupplier step) {
    try {
      return step.getAsLong();
    } catch (RuntimeException | OutOfMemoryError failure) {
      LOG.error("the point database failed, and carries on", failure);
      return PAUSE_AFTER_FAILURE.toNanos();
    }
  }
}
