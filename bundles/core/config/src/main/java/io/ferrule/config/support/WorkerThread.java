package io.ferrule.config.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A thread that runs one job repeatedly: when woken, and after each pause. It is never interrupted,
 * because that would close a file in the middle of a save.
 */
public final class WorkerThread implements AutoCloseable {
  public static final long UNTIL_WOKEN = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(WorkerThread.class);
  private static final long MOST_MILLIS_TO_END = 10_000;
  private static final long MILLIS_AFTER_FAILURE = 1000;

  private final String name;
  private final Semaphore calls = new Semaphore(0);
  private volatile boolean closed;
  private volatile @Nullable Thread thread;

  public WorkerThread(String name) {
    this.name = name;
  }

  /** The thread inherits nothing that would keep another bundle's classes alive. */
  public static Thread thread(String name, Runnable job) {
    Thread thread = new Thread(null, job, name, 0, false);
    thread.setContextClassLoader(WorkerThread.class.getClassLoader());
    thread.setDaemon(true);
    return thread;
  }

  public void start(Runnable job, long pauseMillis) {
    start(
        () -> {
          job.run();
          return pauseMillis;
        });
  }

  /** The job returns the milliseconds of the pause that follows it. */
  public void start(LongSupplier job) {
    Thread started = thread(name, () -> repeat(job));
    thread = started;
    started.start();
  }

  public boolean isClosed() {
    return closed;
  }

  public void wake() {
    calls.release();
  }

  @Override
  public void close() {
    closed = true;
    wake();
    Thread started = thread;
    try {
      if (started != null) {
        started.join(MOST_MILLIS_TO_END);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(LongSupplier job) {
    String failure = "";
    while (!closed) {
      long pauseMillis = MILLIS_AFTER_FAILURE;
      try {
        pauseMillis = job.getAsLong();
        failure = "";
      } catch (RuntimeException | OutOfMemoryError e) {
        if (!failure.equals(e.toString())) {
          LOG.error("{} failed, and will try again", name, e);
        }
        failure = e.toString();
      }
      try {
        if (calls.tryAcquire(pauseMillis, MILLISECONDS)) {
          calls.drainPermits();
        }
      } catch (InterruptedException e) {
        return;
      }
    }
  }
}
