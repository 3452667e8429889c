package io.ferrule.transport.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel;
import io.ferrule.testkit.Hex;
import io.ferrule.transport.RecordingReceiver;
import io.ferrule.transport.TransportFixture;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class UdpLinkTest extends TransportFixture {
  private DatagramSocket socket() throws IOException {
    DatagramSocket socket = closing(new DatagramSocket(0, InetAddress.getLoopbackAddress()));
    socket.setSoTimeout(30_000);
    return socket;
  }

  private int unusedPort(String... keys) throws IOException {
    int port;
    try (DatagramSocket probe = socket()) {
      port = probe.getLocalPort();
    }
    configure("net", "udp://127.0.0.1:" + port, keys);
    return port;
  }

  private static void send(DatagramSocket from, int port, String hex) throws IOException {
    byte[] bytes = Hex.bytes(hex);
    from.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port));
  }

  private static String receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[100], 100);
    socket.receive(packet);
    return Hex.of(Arrays.copyOf(packet.getData(), packet.getLength()));
  }

  @Test
  void aMasterSendsToTheAddressAndHearsNobodyElse() throws IOException {
    DatagramSocket device = socket();
    configure("net", "udp://127.0.0.1:" + device.getLocalPort());
    RecordingReceiver master = sharedHolder("net");
    master.send("01");
    DatagramPacket request = new DatagramPacket(new byte[100], 100);
    device.receive(request);
    send(socket(), request.getPort(), "EE");
    send(device, request.getPort(), "02 03");

    assertThat(master.take(2)).isEqualTo("02 03");
    assertThat(statistic("net", "bytes-received")).isEqualTo(2);
  }

  @Test
  void aMasterIsToldThatNothingListens() throws IOException {
    unusedPort();
    RecordingReceiver master = sharedHolder("net");
    master.send("01");
    assertThat(awaitState("net", State.WARNING).detail()).startsWith("nothing listens on udp://");
  }

  @Test
  void aServerAnswersEachSenderAndNeverJoinsTwoDatagrams() throws IOException {
    int port = unusedPort("clients.max=1");
    RecordingReceiver server = echoingHolder("net", 2);
    awaitState("net", State.OK);
    DatagramSocket one = socket();
    DatagramSocket two = socket();
    send(one, port, "EE");
    send(one, port, "01 02");
    assertThat(receive(one)).isEqualTo("01 02");
    assertThat(server.channel().medium()).isEqualTo(Channel.Medium.ACCEPTED);
    send(two, port, "03 04");
    assertThat(receive(two)).isEqualTo("03 04");
    awaitStatistic("net", "clients", 1);
  }

  @Test
  void aRequestWaitsWhileTheServerIsSwapped() throws IOException {
    int port = unusedPort();
    RecordingReceiver old = holder("net");
    awaitState("net", State.OK);
    old.lease.close();
    DatagramSocket master = socket();
    send(master, port, "01 02");
    awaitStatistic("net", "bytes-received", 2);
    echoingHolder("net", 2);
    assertThat(receive(master)).isEqualTo("01 02");
  }

  @Test
  void aSenderThatIsNotAllowedIsRefused() throws IOException {
    int port = unusedPort("clients.allow=127.0.0.2");
    RecordingReceiver server = echoingHolder("net", 1);
    awaitState("net", State.OK);
    send(socket(), port, "01");
    assertThat(awaitState("net", State.WARNING).detail()).contains("not in clients.allow");
    assertThat(server.open).isEmpty();
  }
}
