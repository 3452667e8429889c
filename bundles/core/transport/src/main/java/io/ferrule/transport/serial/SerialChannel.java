package io.ferrule.transport.serial;

import io.ferrule.api.port.Format;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.loop.TransportThreads;
import io.ferrule.transport.port.BufferedChannel;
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
 * The channel of an open serial line. A write can block, so none happens inside the port's loop.
 * The reader thread writes the replies to what it has read as soon as it has left the loop, which
 * saves waking a thread. The writer thread writes everything else.
 */
final class SerialChannel extends BufferedChannel {
  private static final int MAX_UNSENT_BYTES = 64 * 1024;
  private static final int READ_BUFFER_SIZE = 1024;
  private static final long STALL_TIMEOUT = Duration.ofSeconds(3).toNanos();
  private static final long MAX_READER_SLEEP = Duration.ofMillis(500).toNanos();
  private static final String UNPLUGGED = "the device stopped working or was unplugged";
  private static final String STALLED =
      "the device accepts no more data; check that something reads the far end";

  private final SerialLink link;
  private final SerialLine line;
  private final TransportThreads threads;
  private final Thread reader = Thread.currentThread();
  private final Thread writer;
  private final Queue<QueuedFrame> sendQueue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unsent = new AtomicInteger();
  private final Lock writing = new ReentrantLock();
  private volatile long lastProgressAt;
  private volatile long sleepUntil = System.nanoTime();
  private boolean watching;
  private boolean hasSent;
  private PortPlan wanted;
  private PortPlan queued;
  // A change of settings blocks, so from the first one on only the writer thread writes.
  private volatile boolean everTuned;

  /** Bytes, or none if only the settings are to change. */
  @SuppressWarnings("ArrayRecordComponent") // never compared, and the array is its own copy
  private record QueuedFrame(PortPlan settings, byte[] bytes) {}

  /** Call it on the thread that will read. */
  SerialChannel(SerialLink link, SerialLine line, TransportThreads threads) {
    super(link, link.plan().label(), !line.isPty());
    this.link = link;
    this.line = line;
    this.threads = threads;
    wanted = link.plan();
    queued = wanted;
    writer = threads.make(port.name() + "-writer", this::keepWriting);
  }

  /**
   * Announces the channel, then reads until it closes. Returns when no thread uses the line any
   * more.
   */
  void serve(Runnable announce) {
    writer.start();
    try {
      byte[] buffer = new byte[READ_BUFFER_SIZE];
      enter(announce);
      for (int count = 0; count >= 0 && isOpen(); ) {
        count = line.read(buffer);
        if (count > 0) {
          int length = count;
          long time = System.nanoTime();
          enter(
              () -> {
                sleepUntil = time;
                arrived(buffer, length, time);
              });
          sleepUntilBytesDue();
        }
      }
    } finally {
      port.loop().runAndDrain(() -> end(UNPLUGGED));
      awaitWriter();
    }
  }

  @Override
  public void expect(int count) {
    sleepUntil = lastReceivedAt() + Math.min(MAX_READER_SLEEP, count * characterTime());
  }

  private void sleepUntilBytesDue() {
    while (sleepUntil - System.nanoTime() > 0 && isOpen() && !reader.isInterrupted()) {
      LockSupport.parkNanos(this, sleepUntil - System.nanoTime());
    }
  }

  private void enter(Runnable work) {
    port.loop().runAndDrain(work);
    if (sendQueue.isEmpty()) {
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
      if (sendQueue.isEmpty()) {
        LockSupport.park(this);
      } else {
        writing.lock();
        flushAndUnlock();
      }
    }
  }

  private void flushAndUnlock() {
    try {
      for (QueuedFrame next = sendQueue.poll(); next != null && isOpen(); next = sendQueue.poll()) {
        byte[] frame = next.bytes();
        if (!line.set(next.settings())) {
          link.refused(next.settings());
        } else if (frame.length > 0 && !line.write(frame)) {
          scope.execute(() -> end(UNPLUGGED));
        }
        lastProgressAt = System.nanoTime();
        unsent.addAndGet(-frame.length);
      }
    } finally {
      writing.unlock();
    }
  }

  @Override
  protected void transmit(byte[] frame) {
    int waiting = unsent.getAndAdd(frame.length);
    if (waiting + frame.length > MAX_UNSENT_BYTES) {
      end(STALLED);
      return;
    }
    if (waiting == 0) {
      lastProgressAt = System.nanoTime();
    }
    hasSent = true;
    enqueue(Arrays.copyOf(frame, frame.length));
    scheduleStallCheck();
  }

  private void enqueue(byte[] bytes) {
    sendQueue.add(new QueuedFrame(wanted, bytes));
    if (!Thread.currentThread().equals(reader)) {
      LockSupport.unpark(writer);
    }
  }

  @Override
  public boolean tune(OptionalInt baud, Optional<Format> format) {
    want(link.plan().tuned(baud, format));
    applySettings();
    return true;
  }

  @Override
  public void useOwnSettings() {
    want(link.plan());
  }

  private void want(PortPlan settings) {
    if (!settings.equals(wanted)) {
      everTuned = true;
      wanted = settings;
      useTimingOf(settings);
    }
  }

  @Override
  public void applySettings() {
    if (everTuned && isOpen() && !wanted.equals(queued)) {
      queued = wanted;
      occupy(SerialLine.SETTLING_CHARACTERS * characterTime(), System.nanoTime());
      enqueue(new byte[0]);
    }
  }

  private void scheduleStallCheck() {
    if (!watching) {
      watching = true;
      scope.schedule(STALL_TIMEOUT, this::checkProgress);
    }
  }

  private void checkProgress() {
    watching = false;
    if (unsent.get() == 0) {
      return;
    }
    // A healthy write can block until the system's whole output buffer has been sent.
    long allowed = STALL_TIMEOUT + (line.isPty() ? 0 : CAPACITY * characterTime());
    if (System.nanoTime() - lastProgressAt >= allowed) {
      end(STALLED);
    } else {
      scheduleStallCheck();
    }
  }

  @Override
  protected void removed(boolean frame) {
    if (frame && hasSent && line.directionNeedsConfirming()) {
      link.directionConfirmed();
    }
  }

  @Override
  protected void release() {
    writer.interrupt();
    LockSupport.unpark(reader);
    // Reader and writer may both be blocked, and closing can take a driver seconds.
    threads.start(port.name() + "-closer", line::close);
  }

  @Override
  public void close(String why) {
    // By the contract of Channel, a holder cannot close a serial line.
  }
}
