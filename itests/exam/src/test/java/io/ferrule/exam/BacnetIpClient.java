package io.ferrule.exam;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.HexFormat;

/** A BACnet/IP client on loopback. Like every such client, it repeats a request after 3 s. */
final class BacnetIpClient implements AutoCloseable {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Duration APDU_TIMEOUT = Duration.ofSeconds(3);

  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final int port;
  private final Duration patience;
  private byte invokeId;

  BacnetIpClient(int port, Duration patience) throws IOException {
    this.port = port;
    this.patience = patience;
    socket.setSoTimeout((int) APDU_TIMEOUT.toMillis());
  }

  /** Sends a confirmed request. Gives the reply's APDU without its invoke id, in hex. */
  String exchange(String service) throws IOException {
    byte[] bytes = HEX.parseHex("810A000001040005" + "00" + service.replace(" ", ""));
    bytes[3] = (byte) bytes.length;
    bytes[8] = ++invokeId;
    long end = System.nanoTime() + patience.toNanos();
    while (true) {
      socket.send(new DatagramPacket(bytes, bytes.length, socket.getLocalAddress(), port));
      try {
        return receive();
      } catch (SocketTimeoutException e) {
        if (System.nanoTime() - end >= 0) {
          throw e;
        }
      }
    }
  }

  private String receive() throws IOException {
    byte[] reply = new byte[1500];
    DatagramPacket packet;
    do {
      packet = new DatagramPacket(reply, reply.length);
      socket.receive(packet);
    } while (reply[7] != invokeId);
    assertEquals("810A%04X0100".formatted(packet.getLength()), HEX.formatHex(reply, 0, 6));
    return HEX.formatHex(reply, 6, 7) + HEX.formatHex(reply, 8, packet.getLength());
  }

  @Override
  public void close() {
    socket.close();
  }
}
