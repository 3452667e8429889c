package io.ferrule.itests.faults;

import io.ferrule.itests.FreePort;
import io.ferrule.testkit.Pty;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Our end of one of the gateway's ports. While it is unplugged, all that is sent is lost. */
interface PortCable {

  /** The port's key {@code device}. */
  String device();

  /** The bytes received; none if the wait runs out. */
  byte[] read(Duration wait);

  void write(byte[] bytes);

  void unplug();

  void replug();

  /** Unplugs it permanently. */
  void close();

  /** A serial adapter, which comes back as another device behind the same link. */
  final class SerialCable implements PortCable {
    private final Pty pty = new Pty();
    private volatile boolean unplugged;

    @Override
    public String device() {
      return pty.path().toString();
    }

    @Override
    public byte[] read(Duration wait) {
      if (unplugged) {
        LockSupport.parkNanos(wait.toNanos());
      }
      return pty.readSome(4096, wait);
    }

    @Override
    public void write(byte[] bytes) {
      pty.offer(bytes, Duration.ZERO);
    }

    @Override
    public void unplug() {
      unplugged = true;
      pty.unplug();
    }

    @Override
    public void replug() {
      pty.replug();
      unplugged = false;
    }

    @Override
    public void close() {
      unplugged = true;
      pty.close();
    }
  }

  /** A TCP device that takes one connection at a time. */
  final class TcpCable implements PortCable {
    private final int port = FreePort.next();
    private volatile ServerSocket listener = listen();
    private volatile @Nullable Socket connection;

    @Override
    public String device() {
      return "tcp://127.0.0.1:" + port;
    }

    @Override
    public byte[] read(Duration wait) {
      int millis = (int) Math.max(1, wait.toMillis());
      Socket socket = connection;
      try {
        if (socket == null) {
          listener.setSoTimeout(millis);
          socket = listener.accept();
          socket.setTcpNoDelay(true);
          connection = socket;
        }
        socket.setSoTimeout(millis);
        byte[] bytes = new byte[4096];
        int count = socket.getInputStream().read(bytes);
        if (count >= 0) {
          return Arrays.copyOf(bytes, count);
        }
        hangUp();
      } catch (SocketTimeoutException quiet) {
        return new byte[0];
      } catch (IOException gone) {
        hangUp();
        LockSupport.parkNanos(wait.toNanos());
      }
      return new byte[0];
    }

    @Override
    public void write(byte[] bytes) {
      Socket socket = connection;
      try {
        if (socket != null) {
          socket.getOutputStream().write(bytes);
        }
      } catch (IOException gone) {
        hangUp();
      }
    }

    @Override
    public void unplug() {
      shut(listener);
      shut(connection);
    }

    @Override
    public void replug() {
      listener = listen();
    }

    @Override
    public void close() {
      unplug();
    }

    private void hangUp() {
      shut(connection);
      connection = null;
    }

    private ServerSocket listen() {
      try {
        return new ServerSocket(port, 4, InetAddress.getLoopbackAddress());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static void shut(@Nullable Closeable socket) {
      try {
        if (socket != null) {
          socket.close();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
