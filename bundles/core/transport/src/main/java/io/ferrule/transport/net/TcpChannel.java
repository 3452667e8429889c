package io.ferrule.transport.net;

import static java.nio.channels.SelectionKey.OP_READ;
import static java.nio.channels.SelectionKey.OP_WRITE;

import io.ferrule.api.port.Loop.Timer;
import io.ferrule.transport.port.BufferedChannel;
import io.ferrule.transport.port.PortLink;
import java.io.IOException;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A TCP connection. It stops reading while its input is full or its output is backed up, so a peer
 * that sends faster than it reads is slowed rather than dropped.
 */
class TcpChannel extends BufferedChannel {
  private static final int MAX_UNSENT_BYTES = 128 * 1024;
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration HALF_CLOSE_TIMEOUT = Duration.ofSeconds(5);
  static final String HUNG_UP = "the far end hung up";
  private static final String STALLED = "the far end accepts no more data";

  /** Finds a dead peer in a minute, where the usual settings take two hours. */
  private static final Map<String, Integer> KEEPALIVE =
      Map.of("TCP_KEEPIDLE", 30, "TCP_KEEPINTERVAL", 10, "TCP_KEEPCOUNT", 3);

  private final Duration connectDelay;
  private final Set<Runnable> waitingToSend = new LinkedHashSet<>(0);
  private final SelectorThread selectorThread;
  private final Deque<ByteBuffer> sendQueue = new ArrayDeque<>(0);
  private @Nullable SelectionKey key;
  private Runnable onBytes = () -> {};
  private Timer wakeTimer = Timer.NONE;
  private long readyAt;
  private int unsent;
  private Timer stallTimer = Timer.NONE;
  private boolean reading = true;
  private long unanswered;

  TcpChannel(PortLink link, String label, SelectorThread selectorThread) {
    super(link, label, false);
    this.selectorThread = selectorThread;
    connectDelay = link.plan().connection().delay();
  }

  /** Starts to use a connected socket. */
  void attach(SocketChannel socket) throws IOException {
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
    tuneKeepalive(socket);
    key =
        selectorThread.register(
            socket, 0, ready -> port.loop().runAndDrain(() -> ready(socket, ready)));
    reading = true;
    readyAt = System.nanoTime() + connectDelay.toNanos();
    updateInterest();
    wakeSenders();
  }

  final boolean isAttached() {
    return key != null;
  }

  /** Runs a task each time that bytes have been added to the receive buffer. */
  final void onBytes(Runnable task) {
    onBytes = task;
  }

  /** The socket has failed, or the peer has closed it. */
  void disconnected(String why) {
    end(why);
  }

  /** Called when bytes have come, before the lease's holder sees them. */
  void heard() {}

  /** The nanoseconds since {@code connect.delay} ended; negative until then. */
  final long readyFor() {
    return System.nanoTime() - readyAt;
  }

  /** The nanoseconds until the socket may be used. */
  long waitBeforeSending() {
    return -readyFor();
  }

  @Override
  public boolean readyToSend(Runnable wake) {
    long wait = isAttached() ? waitBeforeSending() : 0;
    if (isAttached() && wait <= 0) {
      return true;
    }
    waitingToSend.add(wake);
    if (wait > 0) {
      wakeTimer.cancel();
      wakeTimer = scope.schedule(wait, this::wakeSenders);
    }
    return false;
  }

  final void wakeSenders() {
    wakeTimer.cancel();
    List<Runnable> all = List.copyOf(waitingToSend);
    waitingToSend.clear();
    all.forEach(Runnable::run);
  }

  // Found by name, since not every system has them and not every framework exports jdk.net.
  @SuppressWarnings("unchecked") // all three are integer options
  private static void tuneKeepalive(SocketChannel socket) throws IOException {
    for (SocketOption<?> option : socket.supportedOptions()) {
      Integer value = KEEPALIVE.get(option.name());
      if (value != null) {
        socket.setOption((SocketOption<Integer>) option, value);
      }
    }
  }

  static String errorText(IOException e) {
    return Objects.toString(e.getMessage(), "network error").toLowerCase(Locale.ROOT);
  }

  /** False once the peer has said that it will send no more. */
  boolean isReading() {
    return reading;
  }

  private void ready(SocketChannel socket, int operations) {
    try {
      if (socket.isOpen() && (operations & OP_WRITE) != 0) {
        flush(socket);
      }
      if (socket.isOpen() && (operations & OP_READ) != 0 && freeSpace() > 0) {
        read(socket);
      }
      updateInterest();
    } catch (IOException e) {
      disconnected(errorText(e));
    }
  }

  private void read(SocketChannel socket) throws IOException {
    ByteBuffer buffer = selectorThread.buffer.clear().limit(freeSpace());
    int count = socket.read(buffer);
    if (count > 0) {
      buffer.get(0, selectorThread.bytes, 0, count);
      heard();
      arrived(selectorThread.bytes, count, System.nanoTime());
      onBytes.run();
    } else if (count < 0) {
      reading = false;
      if (medium() == Medium.OUTGOING || port.leases().takeTurns() || hasNothingPending()) {
        disconnected(HUNG_UP);
      } else {
        // The client may have closed only its sending half, and still wait for its replies.
        scope.schedule(HALF_CLOSE_TIMEOUT, () -> end(HUNG_UP));
      }
    }
  }

  private boolean hasNothingPending() {
    return unanswered == 0 && available() == 0 && sendQueue.isEmpty();
  }

  /** Checks afterwards, since the holder may have more to send in this call. */
  private void endIfNothingPending() {
    if (!reading && isAttached()) {
      scope.execute(
          () -> {
            if (hasNothingPending()) {
              end(HUNG_UP);
            }
          });
    }
  }

  @Override
  protected void transmit(byte[] frame) {
    if (key == null) {
      end(HUNG_UP);
      return;
    }
    SocketChannel socket = (SocketChannel) key.channel();
    unanswered = Math.max(0, unanswered - 1);
    ByteBuffer bytes = selectorThread.forWriting(frame);
    try {
      if (sendQueue.isEmpty()) {
        socket.write(bytes);
      }
    } catch (IOException e) {
      disconnected(errorText(e));
      return;
    }
    if (!bytes.hasRemaining()) {
      endIfNothingPending();
    } else if (unsent + bytes.remaining() > MAX_UNSENT_BYTES) {
      end(STALLED);
    } else {
      if (sendQueue.isEmpty()) {
        stallTimer = scope.schedule(STALL_TIMEOUT, () -> end(STALLED));
      }
      unsent += bytes.remaining();
      sendQueue.add(ByteBuffer.allocate(bytes.remaining()).put(bytes).flip());
      updateInterest();
    }
  }

  private void flush(SocketChannel socket) throws IOException {
    int before = unsent;
    for (ByteBuffer bytes = sendQueue.peek(); bytes != null; bytes = sendQueue.peek()) {
      unsent -= socket.write(bytes);
      if (bytes.hasRemaining()) {
        break;
      }
      sendQueue.remove();
    }
    if (sendQueue.isEmpty()) {
      stallTimer.cancel();
      endIfNothingPending();
    } else if (unsent < before) {
      stallTimer.cancel();
      stallTimer = scope.schedule(STALL_TIMEOUT, () -> end(STALLED));
    }
  }

  @Override
  protected void removed(boolean frame) {
    if (frame) {
      unanswered++;
    }
    updateInterest();
    endIfNothingPending();
  }

  private void updateInterest() {
    int wanted = reading && freeSpace() > 0 ? OP_READ : 0;
    if (!sendQueue.isEmpty()) {
      // Only a server stops reading while it waits to write. If both ends did, they would deadlock.
      wanted = medium() == Medium.ACCEPTED ? OP_WRITE : wanted | OP_WRITE;
    }
    if (key != null && wanted != key.interestOps()) {
      key.interestOps(wanted);
      selectorThread.changed();
    }
  }

  /** Closes the socket. The channel itself stays open. */
  final void detach() {
    sendQueue.clear();
    unsent = 0;
    stallTimer.cancel();
    if (key != null) {
      selectorThread.close(key.channel());
      key = null;
    }
  }

  @Override
  protected void release() {
    waitingToSend.clear();
    detach();
  }

  @Override
  public void close(String why) {
    end(why);
  }
}
