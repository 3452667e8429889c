package io.ferrule.api.port;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The event loop of a port. Tasks, timers and {@link Receiver} calls of all the leases on one port
 * never overlap, so their state needs no lock. None of them may block.
 */
@ProviderType
public interface Loop extends Executor {

  /** Monotonic nanoseconds; {@link System#nanoTime()} outside tests. */
  long now();

  /** Queues a task, from any thread, without waiting. Dropped once the lease has ended. */
  @Override
  void execute(Runnable task);

  /** Like {@link #execute}, after at least the delay. */
  Timer schedule(Duration delay, Runnable task);

  /** A task that has yet to run. */
  interface Timer {
    /** A timer with nothing to cancel. */
    Timer NONE = () -> {};

    /** When called on the loop, the task is sure not to run afterwards. */
    void cancel();
  }
}
