package io.ferrule.updater.swap;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The one thread on which the updater changes bundles and saves jars. */
final class UpdaterThread {
  private static final Logger LOG = Logger.getLogger(UpdaterThread.class.getName());

  /** The wait at the end has a limit, because the caller may hold a lock of the framework. */
  private static final int CLOSE_SECONDS = 60;

  private final ScheduledThreadPoolExecutor executor =
      new ScheduledThreadPoolExecutor(1, this::newThread);
  private volatile @Nullable Thread thread;

  private Thread newThread(Runnable work) {
    Thread made = new Thread(work, "ferrule-updates");
    made.setDaemon(true);
    // Or it would hold on to the class loader of whichever bundle called first.
    made.setContextClassLoader(UpdaterThread.class.getClassLoader());
    thread = made;
    return made;
  }

  boolean isCurrent() {
    return Thread.currentThread().equals(thread);
  }

  boolean isClosed() {
    return executor.isShutdown();
  }

  <T> Future<T> submit(Callable<T> work) {
    return executor.submit(work);
  }

  /** Does nothing once the thread is closed. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void schedule(Runnable work, Duration delay) {
    try {
      executor.schedule(() -> logFailure(work), delay.toNanos(), TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException e) {
      LOG.log(Level.FINE, "The updater has stopped", e);
    }
  }

  private static void logFailure(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | LinkageError e) {
      LOG.log(Level.WARNING, "The bundles could not be checked", e);
    }
  }

  /** Waits for the work that is queued. */
  void close() {
    executor.shutdown();
    try {
      if (!executor.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS)) {
        LOG.warning("An update has not ended after " + CLOSE_SECONDS + " s");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
