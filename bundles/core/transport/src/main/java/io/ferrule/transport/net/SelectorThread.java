package io.ferrule.transport.net;

import io.ferrule.transport.loop.TransportThreads;
import io.ferrule.transport.port.BufferedChannel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The NIO selector thread for all TCP and UDP sockets. It starts with the first socket.
 * Thread-safe.
 */
public final class SelectorThread {
  private static final Logger LOG = LoggerFactory.getLogger(SelectorThread.class);

  /** The read buffer. Use it only on the selector thread. */
  final byte[] bytes = new byte[BufferedChannel.CAPACITY];

  /** Direct, as Java would otherwise borrow such a buffer for each read and write. */
  final ByteBuffer buffer = ByteBuffer.allocateDirect(BufferedChannel.CAPACITY);

  private final TransportThreads threads;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Selector selector;
  private volatile @Nullable Thread thread;
  private volatile boolean stopped;

  /**
   * Receives a socket's ready operations. Called on the selector thread, outside any port's loop.
   */
  interface ReadyHandler {
    void ready(int operations);
  }

  public SelectorThread(TransportThreads threads) {
    this.threads = threads;
  }

  /**
   * Registers a channel. Call {@link #changed} after this, and after any other change to a key or
   * its channel.
   */
  SelectionKey register(SelectableChannel channel, int operations, ReadyHandler handler)
      throws IOException {
    return channel.configureBlocking(false).register(selector(), operations, handler);
  }

  /** Puts the frame in a buffer that is valid until the next read or write on this thread. */
  ByteBuffer forWriting(byte[] frame) {
    return Thread.currentThread().equals(thread) && frame.length <= buffer.capacity()
        ? buffer.clear().put(frame).flip()
        : ByteBuffer.wrap(frame);
  }

  void changed() {
    Selector current = selector;
    if (current != null && !Thread.currentThread().equals(thread)) {
      current.wakeup();
    }
  }

  /** A registered socket keeps its descriptor, and so its address, until the next selection. */
  void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("a socket did not close cleanly", e);
    }
    changed();
  }

  /**
   * Runs a task on the selector thread, after the sockets closed so far have released their
   * addresses.
   */
  void afterClosing(Runnable task) throws IOException {
    Selector current = selector();
    tasks.add(task);
    current.wakeup();
  }

  public synchronized void stop() {
    stopped = true;
    changed();
  }

  private synchronized Selector selector() throws IOException {
    if (stopped) {
      throw new IOException("the transport has stopped");
    }
    Selector current = selector;
    if (current == null) {
      Selector opened = Selector.open();
      selector = opened;
      thread = threads.start("tcp", () -> serve(opened));
      return opened;
    }
    return current;
  }

  private void serve(Selector open) {
    BusyPollPolicy busyPoll =
        new BusyPollPolicy(Runtime.getRuntime().availableProcessors(), System.nanoTime());
    while (!stopped) {
      try {
        // An interrupt that a holder left behind would turn selecting into spinning.
        Thread.interrupted();
        if (tasks.isEmpty()) {
          select(open, busyPoll);
        } else {
          runTasks(open);
        }
      } catch (IOException | RuntimeException e) {
        LOG.error("waiting on the sockets failed", e);
      }
    }
    close(open);
  }

  @SuppressWarnings("ThreadPriorityCheck") // The yield is for a peer that shares this core.
  private static void select(Selector open, BusyPollPolicy busyPoll) throws IOException {
    boolean polls = busyPoll.shouldPoll(System.nanoTime());
    int ready =
        polls ? open.selectNow(SelectorThread::dispatch) : open.select(SelectorThread::dispatch);
    if (ready > 0) {
      busyPoll.eventsHandled(System.nanoTime());
    } else if (polls) {
      Thread.yield();
    }
  }

  private void runTasks(Selector open) throws IOException {
    List<Runnable> due = new ArrayList<>();
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      due.add(task);
    }
    open.selectNow(SelectorThread::dispatch);
    due.forEach(Runnable::run);
  }

  private static void dispatch(SelectionKey key) {
    int operations;
    try {
      operations = key.readyOps();
    } catch (CancelledKeyException closedMeanwhile) {
      return;
    }
    ((ReadyHandler) key.attachment()).ready(operations);
  }
}
