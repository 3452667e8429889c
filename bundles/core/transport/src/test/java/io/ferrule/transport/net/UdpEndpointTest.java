package io.ferrule.transport.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.port.UdpSocket.Datagram;
import io.ferrule.transport.TransportFixture;
import io.ferrule.transport.loop.TransportThreads;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A socket on 0.0.0.0, on a computer that is said to have two of the loopback addresses. */
class UdpEndpointTest extends TransportFixture {
  private final SelectorThread selector = new SelectorThread(new TransportThreads());
  private final List<InetAddress> addresses = new CopyOnWriteArrayList<>();
  private DatagramSocket client;
  private UdpEndpoint endpoint;
  private int number;

  @BeforeEach
  void bindToAllAddresses() throws IOException {
    client = closing(new DatagramSocket(new InetSocketAddress("127.0.0.1", 0)));
    client.setSoTimeout(60_000);
    try (DatagramSocket free = new DatagramSocket(0)) {
      number = free.getLocalPort();
    }
    addresses.add(InetAddress.getByName("127.0.0.2"));
    addresses.add(InetAddress.getByName("127.0.0.3"));
    endpoint =
        new UdpEndpoint(new InetSocketAddress("0.0.0.0", number), false, selector, () -> addresses);
    endpoint.listen();
  }

  @AfterEach
  void closeEndpoint() {
    endpoint.close();
    selector.stop();
  }

  @Test
  void eachReplyComesFromTheAddressThatWasAsked() throws IOException {
    Datagram first = ask("127.0.0.2");
    Datagram second = ask("127.0.0.3");
    assertThat(sourceOfReplyTo(first)).isEqualTo("127.0.0.2");
    assertThat(sourceOfReplyTo(second)).isEqualTo("127.0.0.3");
    endpoint.send(first.sender(), new byte[1]);
    assertThat(nextSource()).as("a notification").isEqualTo("127.0.0.3");
  }

  @Test
  void anAddressThatIsAddedLaterIsFound() throws IOException {
    addresses.add(InetAddress.getByName("127.0.0.4"));
    soon().until(() -> sourceOfReplyTo(ask("127.0.0.4")), "127.0.0.4"::equals);
  }

  @Test
  void noOtherProgramCanShareThePort() throws IOException {
    for (String address : List.of("0.0.0.0", "127.0.0.2", "127.0.0.9")) {
      try (DatagramSocket other = new DatagramSocket(null)) {
        other.setReuseAddress(true);
        assertThatThrownBy(() -> other.bind(new InetSocketAddress(address, number)))
            .isInstanceOf(BindException.class);
      }
    }
  }

  private Datagram ask(String address) throws IOException {
    client.send(new DatagramPacket(new byte[1], 1, new InetSocketAddress(address, number)));
    return soon().until(endpoint::take, Optional::isPresent).orElseThrow();
  }

  private String sourceOfReplyTo(Datagram request) throws IOException {
    endpoint.reply(request, new byte[1]);
    return nextSource();
  }

  private String nextSource() throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[1], 1);
    client.receive(packet);
    return packet.getAddress().getHostAddress();
  }
}
