package io.ferrule.itests.bench;

import io.ferrule.itests.FreePort;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Modbus TCP devices, each on its own loopback port. Every register changes at every scan. */
final class TcpMeters implements AutoCloseable {
  private static final int REQUEST = 12;

  private final Selector selector = Selector.open();
  private final List<Meter> meters = new ArrayList<>();
  private final Thread thread = new Thread(this::serve, "meters");
  private volatile boolean closed;

  /** A scan begins with each read of register 0. */
  static final class Meter {
    private final int port = FreePort.next();
    private final AtomicInteger scans = new AtomicInteger();
    private final ByteBuffer request = ByteBuffer.allocate(REQUEST);
    private volatile long scannedAt = System.nanoTime();
    private volatile long longestPause;

    int port() {
      return port;
    }

    int scans() {
      return scans.get();
    }

    int register(int address, int scan) {
      return (port + 31 * address + 1009 * scan) & 0xFFFF;
    }

    /** The longest time without a scan since the last call. */
    Duration longestPause() {
      long longest = Math.max(longestPause, System.nanoTime() - scannedAt);
      longestPause = 0;
      return Duration.ofNanos(longest);
    }

    private ByteBuffer reply() {
      int start = request.getChar(8);
      int count = request.getChar(10);
      if (start == 0) {
        long now = System.nanoTime();
        longestPause = Math.max(longestPause, now - scannedAt);
        scannedAt = now;
        scans.incrementAndGet();
      }
      ByteBuffer reply = ByteBuffer.allocate(9 + 2 * count).putShort(request.getShort(0));
      reply.putInt(3 + 2 * count).putShort(request.getShort(6)).put((byte) (2 * count));
      for (int i = 0; i < count; i++) {
        reply.putShort((short) register(start + i, scans()));
      }
      request.clear();
      return reply.flip();
    }
  }

  TcpMeters(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      Meter meter = new Meter();
      meters.add(meter);
      ServerSocketChannel.open()
          .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), meter.port))
          .configureBlocking(false)
          .register(selector, SelectionKey.OP_ACCEPT, meter);
    }
    thread.setDaemon(true);
    thread.start();
  }

  List<Meter> all() {
    return meters;
  }

  private void serve() {
    try (selector) {
      while (!closed) {
        selector.select(this::ready);
      }
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void ready(SelectionKey key) {
    Meter meter = (Meter) key.attachment();
    try {
      if (key.channel() instanceof ServerSocketChannel listener) {
        meter.request.clear();
        listener.accept().configureBlocking(false).register(selector, SelectionKey.OP_READ, meter);
        return;
      }
      SocketChannel socket = (SocketChannel) key.channel();
      if (socket.read(meter.request) < 0) {
        socket.close();
      } else if (!meter.request.hasRemaining()) {
        socket.write(meter.reply());
      }
    } catch (IOException gatewayGone) {
      key.interestOps(0);
    }
  }

  @Override
  public void close() {
    closed = true;
    selector.wakeup();
  }
}
