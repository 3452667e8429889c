package io.ferrule.itests.model.gateway;

import io.ferrule.testkit.FakePorts;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a call that waits for a port's loop, such as a deactivation. Virtual time moves only while
 * the call waits for something that has not happened yet, so a seed always gives the same run,
 * however busy the computer is.
 */
final class BlockingCall {
  private static final Duration STEP = Duration.ofMillis(5);
  private static final int MOST_STEPS = 6000;
  private static final long PAUSE_NANOS = 20_000;

  private BlockingCall() {}

  static void run(FakePorts clock, Runnable call) {
    FutureTask<Boolean> task = new FutureTask<>(call, true);
    Thread thread = new Thread(task, "blocking-call");
    thread.setDaemon(true);
    thread.start();
    int steps = 0;
    while (!task.isDone()) {
      if (!waits(thread)) {
        LockSupport.parkNanos(PAUSE_NANOS);
      } else if (steps++ < MOST_STEPS) {
        clock.advance(STEP);
      } else {
        throw new AssertionError("a component does not stop");
      }
    }
    try {
      task.get();
    } catch (ExecutionException | InterruptedException e) {
      throw new AssertionError(e.getCause() == null ? e : e.getCause());
    }
  }

  /**
   * A thread's state lags behind its wake-up, so this asks the latch or future that it waits for.
   */
  private static boolean waits(Thread thread) {
    Object blocker = LockSupport.getBlocker(thread);
    if (blocker instanceof AbstractQueuedSynchronizer latch) {
      return !latch.toString().contains("State = 0");
    }
    return blocker instanceof ForkJoinPool.ManagedBlocker future && !future.isReleasable();
  }
}
