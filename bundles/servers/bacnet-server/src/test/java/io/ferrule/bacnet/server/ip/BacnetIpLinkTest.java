package io.ferrule.bacnet.server.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.api.config.Status;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On real sockets, all of them on loopback. */
class BacnetIpLinkTest implements DataLink.LinkListener {
  private static final Npdu WHO_IS =
      Npdu.of(null, null, false, Octets.of((byte) 0x10, (byte) 0x08));

  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private DatagramSocket other;
  private InetSocketAddress own;
  private BacnetIpLink link;
  private final List<PlainUdpSocket> lent = new CopyOnWriteArrayList<>();

  @Override
  public void up() {
    heard.add("up");
  }

  @Override
  public void received(ReceivedNpdu arrival) {
    heard.add(
        IpEndpoints.show(IpEndpoints.of(arrival.source()))
            + (arrival.broadcast() ? " to all " : " ")
            + arrival.npdu());
  }

  @BeforeEach
  void pickPorts() throws IOException {
    other = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0));
    other.setSoTimeout(60_000);
    own = new InetSocketAddress("127.0.0.3", other.getLocalPort());
  }

  @AfterEach
  void close() {
    link.close();
    other.close();
  }

  private void start(InetSocketAddress bbmd) {
    link =
        new BacnetIpLink(
            "test",
            new BacnetIpPlan(own, bbmd, Duration.ofSeconds(300)),
            (address, broadcasts, wake) -> {
              PlainUdpSocket socket = new PlainUdpSocket(address, broadcasts, wake);
              lent.add(socket);
              return socket;
            });
    link.start(this);
  }

  private String next() throws InterruptedException {
    return heard.poll(60, TimeUnit.SECONDS);
  }

  private void send(InetSocketAddress to, String hex) throws IOException {
    byte[] bytes = Hex.bytes(hex);
    other.send(new DatagramPacket(bytes, bytes.length, to));
  }

  private static String receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[100], 100);
    socket.receive(packet);
    return Hex.of(Arrays.copyOf(packet.getData(), packet.getLength()));
  }

  private String peer() {
    return "127.0.0.2:" + own.getPort();
  }

  @Test
  void boundToOneAddressItHearsBroadcastsButNotItsOwn() throws Exception {
    InetSocketAddress all = new InetSocketAddress("127.255.255.255", own.getPort());
    start(null);
    assertThat(next()).isEqualTo("up");
    try (DatagramSocket listener = new DatagramSocket(null)) {
      listener.setReuseAddress(true);
      listener.setSoTimeout(60_000);
      listener.bind(all);
      link.send(DataLink.BROADCAST, WHO_IS);
      assertThat(receive(listener)).isEqualTo("81 0B 00 08 01 00 10 08");
    }
    send(all, "81 0B 00 08 01 00 10 08");
    assertThat(next()).isEqualTo(peer() + " to all 01 00 10 08");
    send(all, "81 0A 00 08 01 00 10 08");
    assertThat(next())
        .as("a broadcast that calls itself a unicast")
        .isEqualTo(peer() + " to all 01 00 10 08");
  }

  @Test
  void pausedItLeavesDatagramsInTheSocketAndStillSends() throws Exception {
    start(null);
    next();
    link.pause();
    send(own, "81 0A 00 08 01 00 10 08");
    await().atMost(Duration.ofSeconds(60)).until(() -> !lent.get(0).waiting.isEmpty());
    link.send(IpEndpoints.mac((InetSocketAddress) other.getLocalSocketAddress()), WHO_IS);
    assertThat(receive(other)).isEqualTo("81 0A 00 08 01 00 10 08");
    link.close();
    assertThat(lent.get(0).waiting).hasSize(1);
    assertThat(heard).isEmpty();
  }

  @Test
  void dropsAndCountsNoiseAndTakesTheNextMessage() throws Exception {
    start(null);
    next();
    for (String noise :
        List.of(
            "81",
            "82 0A 00 04",
            "81 0A 00 09 01 00",
            "81 0C 00 04",
            "81 04 00 0A FF FF FF FF BA C0")) {
      send(own, noise);
    }
    send(own, "81 04 00 0E 7F 00 00 09 BA C0 01 00 10 08");
    assertThat(next()).isEqualTo("127.0.0.9:47808 to all 01 00 10 08");
    assertThat(link.status().figures()).containsEntry("malformed", 5L);
    link.send(IpEndpoints.mac((InetSocketAddress) other.getLocalSocketAddress()), WHO_IS);
    assertThat(receive(other)).isEqualTo("81 0A 00 08 01 00 10 08");
  }

  @Test
  void declinesTheWorkOfABbmd() throws Exception {
    start(null);
    next();
    send(own, "81 05 00 06 00 3C");
    assertThat(receive(other)).isEqualTo("81 00 00 06 00 30");
    send(own, "81 02 00 04");
    assertThat(receive(other)).isEqualTo("81 00 00 06 00 20");
  }

  @Test
  void registersAsAForeignDeviceAndBroadcastsThroughTheBbmd() throws Exception {
    start((InetSocketAddress) other.getLocalSocketAddress());
    assertThat(receive(other)).isEqualTo("81 05 00 06 01 2C");
    assertThat(heard).isEmpty();
    send(own, "81 00 00 06 00 00");
    assertThat(next()).isEqualTo("up");
    link.send(DataLink.BROADCAST, WHO_IS);
    String sent;
    do {
      sent = receive(other);
    } while (sent.startsWith("81 05"));
    assertThat(sent).isEqualTo("81 09 00 08 01 00 10 08");
  }

  @Test
  void saysThatThePortIsTakenAndTakesItOnceItIsFree() throws Exception {
    try (DatagramSocket squatter = new DatagramSocket(own)) {
      start(null);
      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> link.status().state() == Status.State.DOWN);
      assertThat(link.status().detail())
          .startsWith("cannot use UDP 127.0.0.3:" + squatter.getLocalPort());
    }
    assertThat(next()).isEqualTo("up");
  }
}
