package io.ferrule.itests.config;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/** A Modbus TCP device with functions 3 and 6, which applies a write 200 ms after confirming it. */
final class SlowModbusDevice implements AutoCloseable {
  final AtomicIntegerArray registers = new AtomicIntegerArray(16);

  /** Such as {@code 3=1}. */
  final List<String> writes = new CopyOnWriteArrayList<>();

  private final ServerSocket server = new ServerSocket(0, 4, InetAddress.getLoopbackAddress());

  SlowModbusDevice() throws IOException {
    Thread thread = new Thread(this::accept, "slow-modbus-device");
    thread.setDaemon(true);
    thread.start();
  }

  String address() {
    return "tcp://127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void accept() {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        DataInputStream in = new DataInputStream(client.getInputStream());
        byte[] request = new byte[12];
        while (!server.isClosed()) {
          in.readFully(request);
          client.getOutputStream().write(answer(ByteBuffer.wrap(request)));
        }
      } catch (IOException hungUp) {
        // The gateway closed its port, and may connect again.
      }
    }
  }

  private byte[] answer(ByteBuffer request) {
    int address = request.getChar(8);
    int word = request.getChar(10);
    if (request.get(7) == 6) {
      writes.add(address + "=" + word);
      CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS)
          .execute(() -> registers.set(address, word));
      return request.array();
    }
    ByteBuffer reply =
        ByteBuffer.allocate(9 + 2 * word).put(request.array(), 0, 8).put((byte) (2 * word));
    IntStream.range(address, address + word)
        .forEach(at -> reply.putShort((short) registers.get(at)));
    return reply.putShort(4, (short) (3 + 2 * word)).array();
  }
}
