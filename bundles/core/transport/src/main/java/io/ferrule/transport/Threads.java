package io.ferrule.transport;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes this bundle's threads, and sees them end. A thread pins the classes on the stack that made
 * it, so make a lasting one only from another of ours. Thread-safe.
 */
final class Threads {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(3);

  private final Set<Thread> made = ConcurrentHashMap.newKeySet();

  Thread make(String job, Runnable work) {
    made.removeIf(old -> old.getState() == Thread.State.TERMINATED);
    Thread thread = new Thread(null, work, "ferrule-port-" + job, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    thread.setUncaughtExceptionHandler((dead, e) -> LOG.error("{} failed", dead.getName(), e));
    made.add(thread);
    return thread;
  }

  Thread start(String job, Runnable work) {
    Thread thread = make(job, work);
    thread.start();
    return thread;
  }

  /** A name lookup or a device's driver cannot be interrupted, so the wait is bounded. */
  void awaitEnd() {
    long deadline = System.nanoTime() + PATIENCE;
    for (Thread thread : made) {
      try {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
      if (thread.isAlive()) {
        LOG.warn("{} is stuck in the system, and will end when that returns", thread.getName());
      }
    }
  }
}
