package io.ferrule.transport;

import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;

/** The test's end of a TCP connection. */
public record TcpTestPeer(Socket socket) implements AutoCloseable {
  public static TcpTestPeer of(Socket socket) throws IOException {
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    return new TcpTestPeer(socket);
  }

  static TcpTestPeer connect(int port) throws IOException {
    return of(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  public void write(String hex) throws IOException {
    socket.getOutputStream().write(Hex.bytes(hex));
  }

  public void flood(int count) {
    try {
      socket.getOutputStream().write(new byte[count]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String read(int count) throws IOException {
    return Hex.of(socket.getInputStream().readNBytes(count));
  }

  /** Sends bytes, and reads as many. */
  public String exchange(String hex) throws IOException {
    write(hex);
    return read(Hex.bytes(hex).length);
  }

  public boolean isHungUpOn() throws IOException {
    return socket.getInputStream().read() < 0;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
