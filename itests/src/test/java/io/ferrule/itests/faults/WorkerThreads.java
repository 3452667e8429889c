package io.ferrule.itests.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A group of threads whose exceptions fail the test. */
final class WorkerThreads {
  private final List<Thread> threads = new ArrayList<>();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean stopping;

  static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted", e);
    }
  }

  void once(String name, Runnable job) {
    Thread thread = new Thread(job, name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, cause) -> failures.add(cause));
    threads.add(thread);
    thread.start();
  }

  void repeat(String name, Runnable step) {
    once(
        name,
        () -> {
          while (!stopping) {
            step.run();
          }
        });
  }

  void check() {
    if (!failures.isEmpty()) {
      throw new AssertionError(failures.peek().getMessage(), failures.peek());
    }
  }

  /** Stops the repeating threads, waits for all threads, and throws the first failure. */
  void finish() {
    stopping = true;
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    check();
  }
}
