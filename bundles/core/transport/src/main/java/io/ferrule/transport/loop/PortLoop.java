package io.ferrule.transport.loop;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A port's loop has no thread of its own: it is a lock, and a queue that whichever of our threads
 * holds the lock empties before it leaves. So a request is read, answered and written on one
 * thread. Thread-safe.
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

  /** For our I/O threads: does the work now, and then what is queued. */
  public void runAndDrain(Runnable work) {
    lock.lock();
    try {
      runSafely(work);
      runQueued();
    } finally {
      leave();
    }
  }

  /** For other bundles' threads, which may hold locks of their own: does only this work. */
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

  /** For the timer thread: runs the task now, unless another thread is inside and so will. */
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

  /** A thread that is inside will see the queue as it leaves. */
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
