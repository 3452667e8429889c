package io.ferrule.bacnet.server.ip;

import io.ferrule.api.port.UdpSocket;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A real socket without the transport behind it, so it closes at once. */
final class PlainUdpSocket implements UdpSocket {
  final Queue<Datagram> waiting = new ConcurrentLinkedQueue<>();
  private final DatagramSocket socket = new DatagramSocket(null);

  PlainUdpSocket(InetSocketAddress address, boolean broadcasts, Runnable wake) throws IOException {
    try {
      socket.setReuseAddress(broadcasts);
      socket.bind(address);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    new Thread(() -> receive(wake), "plain-socket").start();
  }

  private void receive(Runnable wake) {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[LONGEST], LONGEST);
        socket.receive(packet);
        waiting.add(
            new Datagram(
                (InetSocketAddress) packet.getSocketAddress(),
                ByteBuffer.wrap(packet.getData(), 0, packet.getLength()),
                System.nanoTime()));
        wake.run();
      }
    } catch (IOException closed) {
      socket.close();
    }
  }

  @Override
  public Optional<Datagram> take() {
    return Optional.ofNullable(waiting.poll());
  }

  @Override
  public boolean send(InetSocketAddress to, byte[] datagram) throws IOException {
    socket.send(new DatagramPacket(datagram, datagram.length, to));
    return true;
  }

  @Override
  public long lost() {
    return 0;
  }

  @Override
  public void close() {
    socket.close();
  }
}
