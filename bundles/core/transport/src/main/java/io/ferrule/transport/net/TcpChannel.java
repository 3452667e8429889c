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
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * A TCP connection. It stops reading while its input is full or its output is backed up, so a peer
 * that sends faster than it reads is slowed rather than dropped.
 */
final class TcpChannel extends BufferedChannel {
  private static final int MAX_UNSENT_BYTES = 128 * 1024;
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration HALF_CLOSE_TIMEOUT = Duration.ofSeconds(5);
  private static final String HUNG_UP = "the far end hung up";
  private static final String STALLED = "the far end accepts no more data";

  /** Finds a dead peer in a minute, where the usual settings take two hours. */
  private static final Map<String, Integer> KEEPALIVE =
      Map.of("TCP_KEEPIDLE", 30, "TCP_KEEPINTERVAL", 10, "TCP_KEEPCOUNT", 3);

  private final SocketChannel socket;
  private final SelectionKey key;
  private final SelectorThread selectorThread;
  private final Deque<ByteBuffer> sendQueue = new ArrayDeque<>(0);
  private int unsent;
  private Timer stallTimer = Timer.NONE;
  private boolean reading = true;
  private long unanswered;

  private TcpChannel(PortLink link, String label, SelectionKey key, SelectorThread selectorThread) {
    super(link, label, false);
    this.socket = (SocketChannel) key.channel();
    this.key = key;
    this.selectorThread = selectorThread;
  }

  static TcpChannel open(
      PortLink link, String label, SocketChannel socket, SelectorThread selectorThread)
      throws IOException {
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
    tuneKeepalive(socket);
    SelectionKey key = selectorThread.register(socket, 0, ready -> {});
    TcpChannel channel = new TcpChannel(link, label, key, selectorThread);
    SelectorThread.ReadyHandler handler =
        ready -> link.port.loop().runAndDrain(() -> channel.ready(ready));
    key.attach(handler);
    channel.updateInterest();
    return channel;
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

  private void ready(int operations) {
    try {
      if (isOpen() && (operations & OP_WRITE) != 0) {
        flush();
      }
      if (isOpen() && (operations & OP_READ) != 0 && freeSpace() > 0) {
        read();
      }
      updateInterest();
    } catch (IOException e) {
      end(errorText(e));
    }
  }

  private void read() throws IOException {
    ByteBuffer buffer = selectorThread.buffer.clear().limit(freeSpace());
    int count = socket.read(buffer);
    if (count > 0) {
      buffer.get(0, selectorThread.bytes, 0, count);
      arrived(selectorThread.bytes, count, System.nanoTime());
    } else if (count < 0) {
      reading = false;
      if (medium() == Medium.OUTGOING || port.leases().takeTurns() || hasNothingPending()) {
        end(HUNG_UP);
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
    if (!reading) {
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
    unanswered = Math.max(0, unanswered - 1);
    ByteBuffer bytes = selectorThread.forWriting(frame);
    try {
      if (sendQueue.isEmpty()) {
        socket.write(bytes);
      }
    } catch (IOException e) {
      end(errorText(e));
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

  private void flush() throws IOException {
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
    if (isOpen() && wanted != key.interestOps()) {
      key.interestOps(wanted);
      selectorThread.changed();
    }
  }

  @Override
  protected void release() {
    sendQueue.clear();
    selectorThread.close(socket);
  }

  @Override
  public void close(String why) {
    end(why);
  }
}
