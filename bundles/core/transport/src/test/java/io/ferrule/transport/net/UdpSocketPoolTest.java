package io.ferrule.transport.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.port.UdpSocket;
import io.ferrule.transport.BundlePortsComponent;
import io.ferrule.transport.TransportFixture;
import io.ferrule.transport.loop.TimerThread;
import io.ferrule.transport.loop.TransportThreads;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UdpSocketPoolTest extends TransportFixture {
  private final Semaphore woken = new Semaphore(0);
  private DatagramSocket client;
  private InetSocketAddress own;

  @BeforeEach
  void pickPorts() throws IOException {
    client = closing(new DatagramSocket(new InetSocketAddress("127.0.0.2", 0)));
    own = new InetSocketAddress("127.0.0.3", client.getLocalPort());
  }

  private void send(InetSocketAddress to, int number) throws IOException {
    client.send(new DatagramPacket(ByteBuffer.allocate(4).putInt(number).array(), 4, to));
  }

  private static int next(UdpSocket socket) {
    return soon().until(socket::take, Optional::isPresent).orElseThrow().bytes().getInt();
  }

  private boolean isFree() {
    try {
      new DatagramSocket(own).close();
      return true;
    } catch (SocketException taken) {
      return false;
    }
  }

  @Test
  void whatComesWhileABundleIsReplacedWaitsForTheNextOne() throws Exception {
    BundlePortsComponent old = new BundlePortsComponent(kind);
    UdpSocket first = old.udp(own, false, woken::release);
    send(own, 1);
    woken.acquire();
    old.stop();
    send(own, 2);
    long borrowedAt = System.nanoTime();
    UdpSocket second = ports.udp(own, false, () -> {});
    assertThatThrownBy(first::take).isInstanceOf(IOException.class);
    UdpSocket.Datagram oldest = second.take().orElseThrow();
    assertThat(oldest.sender()).isEqualTo(client.getLocalSocketAddress());
    assertThat(borrowedAt - oldest.arrivedAt()).isPositive();
    assertThat(next(second)).isEqualTo(2);
    second.send(oldest.sender(), new byte[] {7});
    DatagramPacket reply = new DatagramPacket(new byte[4], 4);
    client.receive(reply);
    assertThat(reply.getSocketAddress()).isEqualTo(own);
  }

  @Test
  void anAddressHasOneHolderButABroadcastAddressMany() throws Exception {
    ports.udp(own, false, () -> {});
    assertThatThrownBy(() -> ports.udp(own, false, () -> {})).isInstanceOf(BindException.class);
    InetSocketAddress all = new InetSocketAddress("127.255.255.255", own.getPort());
    UdpSocket one = ports.udp(all, true, () -> {});
    UdpSocket other = ports.udp(all, true, () -> {});
    send(all, 5);
    assertThat(next(one)).isEqualTo(5);
    assertThat(next(other)).isEqualTo(5);
  }

  @Test
  void aSocketThatNobodyHoldsGivesWayToAnotherUseOfItsAddress() throws Exception {
    try (UdpSocket first = ports.udp(own, false, () -> {})) {
      send(own, 1);
      next(first);
    }
    UdpSocket second = ports.udp(own, true, () -> {});
    send(own, 2);
    assertThat(next(second)).isEqualTo(2);
  }

  @Test
  void aFullQueueLosesItsOldestAndCountsThem() throws Exception {
    UdpSocket socket = ports.udp(own, false, woken::release);
    for (int number = 0; number < UdpSocket.CAPACITY + 2; number++) {
      send(own, number);
      woken.acquire();
    }
    soon().until(() -> socket.lost() == 2);
    assertThat(next(socket)).isEqualTo(2);
  }

  @Test
  void theAddressIsFreedIfNobodyComesForIt() throws Exception {
    TransportThreads threads = new TransportThreads();
    TimerThread timers = new TimerThread(threads);
    SelectorThread selectorThread = new SelectorThread(threads);
    closing(timers::stop);
    closing(selectorThread::stop);
    UdpSocket socket =
        new UdpSocketPool(selectorThread, timers, A_MOMENT).borrow(this, own, false, () -> {});
    assertThat(isFree()).isFalse();
    socket.close();
    soon().until(this::isFree);
  }

  @Test
  void theAddressIsFreedWhenTheTransportStops() throws Exception {
    ports.udp(own, false, () -> {}).close();
    kind.stop();
    assertThat(isFree()).isTrue();
  }
}
