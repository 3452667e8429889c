package io.ferrule.itests.master;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A Modbus TCP device whose connections follow a script. Register n holds base + n. */
final class ScriptedTcpDevice implements AutoCloseable {
  /** The PDU of each write, in hex. */
  final List<String> writes = new CopyOnWriteArrayList<>();

  private final int base;
  private final Map<Integer, Integer> written = new ConcurrentHashMap<>();
  private final List<Closeable> sockets = new CopyOnWriteArrayList<>();

  /** Serves one connection, which is closed when it returns. */
  interface Script {
    void serve(ScriptedTcpDevice device, Socket socket) throws IOException, InterruptedException;
  }

  /** Changes a reply, which is a whole frame. An empty one is not sent. */
  interface ReplyChange {
    byte[] apply(byte[] reply) throws InterruptedException;
  }

  ScriptedTcpDevice(int base) {
    this.base = base;
  }

  static Script replying(ReplyChange change) {
    return (device, socket) -> {
      while (true) {
        socket.getOutputStream().write(change.apply(device.answer(request(socket))));
      }
    };
  }

  /** Serves one connection at a time, as a small device does. Returns its TCP port. */
  int listen(Script script) throws IOException {
    ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    sockets.add(server);
    start(
        () -> {
          try {
            while (true) {
              serve(server.accept(), script);
            }
          } catch (IOException closed) {
            sockets.remove(server);
          }
        });
    return server.getLocalPort();
  }

  /** Connects as a modem does, and sends this text first. */
  Socket dial(int port, String greeting) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.getOutputStream().write(greeting.getBytes(StandardCharsets.US_ASCII));
    start(() -> serve(socket, replying(reply -> reply)));
    return socket;
  }

  static byte[] request(Socket socket) throws IOException {
    byte[] header = socket.getInputStream().readNBytes(6);
    if (header.length < 6) {
      throw new IOException("hung up");
    }
    byte[] rest = socket.getInputStream().readNBytes(header[5] & 0xFF);
    return ByteBuffer.allocate(6 + rest.length).put(header).put(rest).array();
  }

  /** Functions 3, 6 and 16. */
  byte[] answer(byte[] request) {
    ByteBuffer in = ByteBuffer.wrap(request);
    int address = in.getChar(8);
    if (request[7] != 3) {
      writes.add(HexFormat.of().formatHex(request, 7, request.length));
      written.put(address, (int) in.getChar(request[7] == 6 ? 10 : 13));
      return ByteBuffer.wrap(Arrays.copyOf(request, 12)).put(5, (byte) 6).array();
    }
    int count = in.getChar(10);
    ByteBuffer out = ByteBuffer.allocate(9 + 2 * count).put(request, 0, 8).put((byte) (2 * count));
    for (int at = address; at < address + count; at++) {
      out.putChar((char) written.getOrDefault(at, base + at).intValue());
    }
    return out.put(5, (byte) (3 + 2 * count)).array();
  }

  private void serve(Socket socket, Script script) {
    sockets.add(socket);
    try (socket) {
      socket.setTcpNoDelay(true);
      script.serve(this, socket);
    } catch (IOException | InterruptedException ended) {
      // The gateway or the test has closed the connection.
    } finally {
      sockets.remove(socket);
    }
  }

  private static void start(Runnable task) {
    Thread thread = new Thread(task, "scripted-device");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    for (Closeable socket : sockets) {
      socket.close();
    }
  }
}
