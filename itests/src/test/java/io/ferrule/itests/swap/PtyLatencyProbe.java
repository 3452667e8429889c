package io.ferrule.itests.swap;

import io.ferrule.testkit.Pty;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Times single bytes through a pseudo-terminal that no gateway uses. A busy kernel can delay them
 * as long as a master's timeout, and the report must tell that from a fault of the gateway.
 */
final class PtyLatencyProbe implements AutoCloseable {
  private final AtomicLong longest = new AtomicLong();
  private final Thread thread = new Thread(this::time, "idle-line");
  private volatile boolean closed;

  PtyLatencyProbe() {
    thread.setDaemon(true);
    thread.start();
  }

  private void time() {
    try (Pty pty = new Pty();
        OutputStream out = new FileOutputStream(pty.path().toFile())) {
      while (!closed) {
        long start = System.nanoTime();
        out.write(1);
        pty.read(1);
        longest.accumulateAndGet(System.nanoTime() - start, Math::max);
        LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Duration longestDelay() {
    return Duration.ofNanos(longest.get());
  }

  @Override
  public void close() throws InterruptedException {
    closed = true;
    thread.join();
  }
}
