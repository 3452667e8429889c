package io.ferrule.transport.loop;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a port's tasks one at a time. The loop has no thread of its own: it is a lock and a queue,
 * and the transport thread that holds the lock runs the queued tasks before it unlocks. So a
 * request is read, answered and written on one thread. Thread-safe.
 */
public final class PortLoop {
  private static final Logger LOG = LoggerFactory.getLogger(PortLoop.class);

  /** Tasks that queue each other for ever must not keep a thread from its other ports. */
  private static final int MAX_TASKS_AT_ONCE = 64;

  private final String name;
  private final TimerThread timers;
  private final ReentrantLock lock = new ReentrantLock();
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean drainScheduled = new AtomicBoolean();

  public PortLoop(String name, TimerThread timers) {
    this.name = name;
    this.timers = timers;
  }

  /** A new group of tasks and timers on this loop. */
  public TaskScope scope() {
    return new TaskScope(this, timers);
  }

  /** For the transport's I/O threads: runs the work now, and then the queued tasks. */
  public void runAndDrain(Runnable work) {
    lock.lock();
    try {
      runSafely(work);
      runQueued();
    } finally {
      leave();
    }
  }

  /**
   * For other bundles' threads, which may hold locks of their own: runs only this work, and no
   * queued task.
   */
  public void runLocked(Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      leave();
    }
  }

  /** Queues a task without waiting. */
  void post(Runnable task) {
    tasks.add(task);
    scheduleDrain();
  }

  /** For the timer thread: runs the task now, or leaves it to the thread that holds the lock. */
  void postAndRun(Runnable task) {
    tasks.add(task);
    runIfFree();
  }

  private void runIfFree() {
    if (!lock.hasQueuedThreads() && lock.tryLock()) {
      try {
        runQueued();
      } finally {
        leave();
      }
    }
  }

  private void runQueued() {
    for (int i = 0; i < MAX_TASKS_AT_ONCE; i++) {
      Runnable task = tasks.poll();
      if (task == null) {
        return;
      }
      runSafely(task);
    }
  }

  private void runSafely(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      LOG.error("port {}: internal error", name, e);
    }
  }

  private void leave() {
    lock.unlock();
    if (!tasks.isEmpty()) {
      scheduleDrain();
    }
  }

  /**
   * Asks the timer thread to run the queue. A thread that holds the lock checks the queue itself
   * when it unlocks.
   */
  private void scheduleDrain() {
    if (!lock.isLocked() && drainScheduled.compareAndSet(false, true)) {
      timers.add(
          this,
          0,
          () -> {
            drainScheduled.set(false);
            runIfFree();
          });
    }
  }
}
