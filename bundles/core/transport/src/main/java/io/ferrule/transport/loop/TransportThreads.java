package io.ferrule.transport.loop;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates this bundle's threads and waits for them at shutdown. A thread keeps the classes of the
 * stack that created it loaded, so create a long-lived thread only from another transport thread.
 * Thread-safe.
 */
public final class TransportThreads {
  private static final Logger LOG = LoggerFactory.getLogger(TransportThreads.class);
  private static final long STOP_TIMEOUT = TimeUnit.SECONDS.toNanos(3);

  private final Set<Thread> made = ConcurrentHashMap.newKeySet();

  public Thread make(String job, Runnable work) {
    made.removeIf(old -> old.getState() == Thread.State.TERMINATED);
    Thread thread = new Thread(null, work, "ferrule-port-" + job, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(TransportThreads.class.getClassLoader());
    thread.setUncaughtExceptionHandler((dead, e) -> LOG.error("{} failed", dead.getName(), e));
    made.add(thread);
    return thread;
  }

  public Thread start(String job, Runnable work) {
    Thread thread = make(job, work);
    thread.start();
    return thread;
  }

  /** A name lookup or a device's driver cannot be interrupted, so the wait is bounded. */
  public void awaitEnd() {
    long deadline = System.nanoTime() + STOP_TIMEOUT;
    for (Thread thread : made) {
      try {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
      if (thread.isAlive()) {
        LOG.warn(
            "{} is blocked in a system call, and will end when that call returns",
            thread.getName());
      }
    }
  }
}
