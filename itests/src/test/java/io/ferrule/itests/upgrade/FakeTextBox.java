package io.ferrule.itests.upgrade;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The example driver's device, on a loopback port. Channel 3 reads 215, and takes any write. */
final class FakeTextBox implements AutoCloseable {
  private final ServerSocket listener;
  private final List<String> writes = new CopyOnWriteArrayList<>();

  FakeTextBox(int port) throws IOException {
    listener = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    Thread thread = new Thread(this::serve, "text-box");
    thread.setDaemon(true);
    thread.start();
  }

  List<String> writes() {
    return List.copyOf(writes);
  }

  private void serve() {
    while (!listener.isClosed()) {
      try (Socket socket = listener.accept();
          var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))) {
        for (String request; (request = in.readLine()) != null; ) {
          boolean read = request.equals("R3");
          if (!read) {
            writes.add(request);
          }
          socket.getOutputStream().write((read ? "3=215\r" : "3!\r").getBytes(US_ASCII));
        }
      } catch (IOException e) {
        // The gateway or the test has ended.
      }
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
