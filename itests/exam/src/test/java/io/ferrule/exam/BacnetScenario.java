package io.ferrule.exam;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.Map;
import org.osgi.service.cm.ConfigurationAdmin;

/** A BACnet/IP client on loopback sees that the chiller is online. */
final class BacnetScenario {
  private static final InetSocketAddress SERVER = new InetSocketAddress("127.0.0.1", 15_808);

  /** ReadProperty of the Present_Value of binary-input 1996, and the answer "active". */
  private static final String READ_ONLINE = "810a001101040005010c0c00c007cc1955";

  private static final String ACTIVE = "810a0014010030010c0c00c007cc19553e91013f";

  private BacnetScenario() {}

  static void serveAndRead(ConfigurationAdmin admin) throws Exception {
    ChillerScenario.configure(
        admin,
        "io.ferrule.bacnet.server",
        "building",
        Map.of("instance", "2400", "bind", "127.0.0.1:" + SERVER.getPort()));
    read();
  }

  static void read() throws Exception {
    Waiting.until(ACTIVE, () -> exchange(READ_ONLINE));
  }

  private static String exchange(String request) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, SERVER.getAddress())) {
      byte[] bytes = HexFormat.of().parseHex(request);
      DatagramPacket reply = new DatagramPacket(new byte[100], 100);
      socket.setSoTimeout(500);
      socket.send(new DatagramPacket(bytes, bytes.length, SERVER));
      socket.receive(reply);
      return HexFormat.of().formatHex(reply.getData(), 0, reply.getLength());
    }
  }
}
