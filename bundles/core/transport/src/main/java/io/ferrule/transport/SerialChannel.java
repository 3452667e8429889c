package io.ferrule.transport;

import io.ferrule.api.port.Format;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * An open serial line. Any write to it can block, so none happens inside the loop. The reader
 * writes what was sent in answer to its bytes as soon as it has left the loop, which saves waking a
 * thread; all else goes to the writer.
 */
final class SerialChannel extends BufferedChannel {
  private static final int MOST_UNSENT = 64 * 1024;
  private static final int PIECE = 1024;
  private static final long STALL_PATIENCE = Duration.ofSeconds(3).toNanos();
  private static final long LONGEST_NAP = Duration.ofMillis(500).toNanos();
  private static final String VANISHED = "the device stopped working or was unplugged";
  private static final String STALLED = "it takes no more bytes; is anything reading the far end?";

  private final SerialLink link;
  private final SerialLine line;
  private final Threads threads;
  private final Thread reader = Thread.currentThread();
  private final Thread writer;
  private final Queue<Output> outbox = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unsent = new AtomicInteger();
  private final Lock writing = new ReentrantLock();
  private volatile long movedAt;
  private volatile long napUntil = System.nanoTime();
  private boolean watching;
  private boolean hasSent;
  private PortPlan wanted;
  private PortPlan queued;
  // Changing settings waits, which the reader must not do.
  private volatile boolean everTuned;

  /** Bytes, or none if only the settings are to change. */
  @SuppressWarnings("ArrayRecordComponent") // never compared, and the array is its own copy
  private record Output(PortPlan settings, byte[] bytes) {}

  /** Call it on the thread that will read. */
  SerialChannel(SerialLink link, SerialLine line, Threads threads) {
    super(link, link.plan().label(), !line.isPty());
    this.link = link;
    this.line = line;
    this.threads = threads;
    wanted = link.plan();
    queued = wanted;
    writer = threads.make(port.name() + "-writer", this::keepWriting);
  }

  /** Announces the channel and reads it, and returns when no thread uses the line any more. */
  void serve(Runnable announce) {
    writer.start();
    try {
      byte[] buffer = new byte[PIECE];
      enter(announce);
      for (int count = 0; count >= 0 && isOpen(); ) {
        count = line.read(buffer);
        if (count > 0) {
          int length = count;
          long time = System.nanoTime();
          enter(
              () -> {
                napUntil = time;
                arrived(buffer, length, time);
              });
          nap();
        }
      }
    } finally {
      port.loop().enter(() -> end(VANISHED));
      awaitWriter();
    }
  }

  @Override
  public void expect(int count) {
    napUntil = lastIn() + Math.min(LONGEST_NAP, count * characterTime());
  }

  private void nap() {
    while (napUntil - System.nanoTime() > 0 && isOpen() && !reader.isInterrupted()) {
      LockSupport.parkNanos(this, napUntil - System.nanoTime());
    }
  }

  private void enter(Runnable work) {
    port.loop().enter(work);
    if (outbox.isEmpty()) {
      return;
    }
    if (line.writesQuickly() && !everTuned && writing.tryLock()) {
      flushAndUnlock();
    } else {
      LockSupport.unpark(writer);
    }
  }

  private void awaitWriter() {
    try {
      Thread.interrupted();
      writer.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void keepWriting() {
    while (isOpen()) {
      if (outbox.isEmpty()) {
        LockSupport.park(this);
      } else {
        writing.lock();
        flushAndUnlock();
      }
    }
  }

  private void flushAndUnlock() {
    try {
      for (Output next = outbox.poll(); next != null && isOpen(); next = outbox.poll()) {
        byte[] frame = next.bytes();
        if (!line.set(next.settings())) {
          link.refused(next.settings());
        } else if (frame.length > 0 && !line.write(frame)) {
          scope.execute(() -> end(VANISHED));
        }
        movedAt = System.nanoTime();
        unsent.addAndGet(-frame.length);
      }
    } finally {
      writing.unlock();
    }
  }

  @Override
  void transmit(byte[] frame) {
    int waiting = unsent.getAndAdd(frame.length);
    if (waiting + frame.length > MOST_UNSENT) {
      end(STALLED);
      return;
    }
    if (waiting == 0) {
      movedAt = System.nanoTime();
    }
    hasSent = true;
    enqueue(Arrays.copyOf(frame, frame.length));
    watch();
  }

  private void enqueue(byte[] bytes) {
    outbox.add(new Output(wanted, bytes));
    if (!Thread.currentThread().equals(reader)) {
      LockSupport.unpark(writer);
    }
  }

  void tune(OptionalInt baud, Optional<Format> format) {
    want(link.plan().tuned(baud, format));
    applySettings();
  }

  @Override
  void useOwnSettings() {
    want(link.plan());
  }

  private void want(PortPlan settings) {
    if (!settings.equals(wanted)) {
      everTuned = true;
      wanted = settings;
      adopt(settings);
    }
  }

  @Override
  void applySettings() {
    if (everTuned && isOpen() && !wanted.equals(queued)) {
      queued = wanted;
      occupy(SerialLine.SETTLING_CHARACTERS * characterTime(), System.nanoTime());
      enqueue(new byte[0]);
    }
  }

  private void watch() {
    if (!watching) {
      watching = true;
      scope.schedule(STALL_PATIENCE, this::checkProgress);
    }
  }

  private void checkProgress() {
    watching = false;
    if (unsent.get() == 0) {
      return;
    }
    // A write may rightly wait until a system buffer's worth has gone over the wire.
    long allowed = STALL_PATIENCE + (line.isPty() ? 0 : CAPACITY * characterTime());
    if (System.nanoTime() - movedAt >= allowed) {
      end(STALLED);
    } else {
      watch();
    }
  }

  @Override
  void removed(boolean frame) {
    if (frame && hasSent && line.directionMayWork()) {
      link.directionProven();
    }
  }

  @Override
  void release() {
    writer.interrupt();
    LockSupport.unpark(reader);
    // Reader and writer may both be blocked, and closing can take a driver seconds.
    threads.start(port.name() + "-closer", line::close);
  }

  @Override
  public void close(String why) {
    // The contract: a serial line stays open.
  }
}
