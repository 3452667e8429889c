package io.ferrule.transport.net;

import io.ferrule.api.port.UdpSocket;
import io.ferrule.api.port.UdpSocket.Datagram;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One bound UDP socket and the datagrams that wait in it, whoever holds it. Thread-safe. */
final class UdpEndpoint {
  /** So that a flood cannot keep the selector thread from the other sockets. */
  private static final int BATCH = 64;

  private final InetSocketAddress address;
  private final boolean broadcasts;
  private final SelectorThread selectorThread;
  private final DatagramChannel channel;
  private final LocalAddressChannels local;
  private final Deque<Datagram> waiting = new ArrayDeque<>();
  private volatile Runnable wake = UdpEndpoint::wakeNobody;
  private volatile @Nullable IOException failure;
  private long lost;

  UdpEndpoint(
      InetSocketAddress address,
      boolean broadcasts,
      SelectorThread selectorThread,
      LocalAddressChannels.AddressSource addresses)
      throws IOException {
    this.address = address;
    this.broadcasts = broadcasts;
    this.selectorThread = selectorThread;
    // Java lets only a dual-stack socket bind to 127.255.255.255 or 255.255.255.255.
    channel =
        broadcasts ? DatagramChannel.open() : DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, broadcasts);
      channel.setOption(StandardSocketOptions.SO_BROADCAST, true);
      channel.bind(address).configureBlocking(false);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    local = new LocalAddressChannels(channel, address, addresses, selectorThread::close);
    local.update();
  }

  boolean is(InetSocketAddress other, boolean forBroadcasts) {
    return address.equals(other) && broadcasts == forBroadcasts;
  }

  /** Whether it would keep another socket from binding that address. */
  boolean conflictsWith(InetSocketAddress other) {
    return address.getPort() == other.getPort()
        && (address.equals(other)
            || address.getAddress().isAnyLocalAddress()
            || other.getAddress().isAnyLocalAddress());
  }

  boolean failed() {
    return failure != null;
  }

  void listen() {
    listen(channel);
    local.takeNew().forEach(this::listen);
  }

  synchronized void lendTo(Runnable holder) {
    wake = holder;
    lost = 0;
  }

  void giveBack() {
    wake = UdpEndpoint::wakeNobody;
  }

  synchronized Optional<Datagram> take() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw new IOException(cause.getMessage(), cause);
    }
    return Optional.ofNullable(waiting.poll());
  }

  synchronized long lost() {
    return lost;
  }

  boolean send(InetSocketAddress to, byte[] datagram) throws IOException {
    return send(local.lastUsedBy(to), to, datagram);
  }

  boolean reply(Datagram request, byte[] datagram) throws IOException {
    return send(local.receiverOf(request), request.sender(), datagram);
  }

  void close() {
    local.close();
    selectorThread.close(channel);
  }

  private static void wakeNobody() {}

  private boolean send(DatagramChannel from, InetSocketAddress to, byte[] datagram)
      throws IOException {
    try {
      return from.send(ByteBuffer.wrap(datagram), to) > 0;
    } catch (IOException e) {
      if (from.equals(channel)) {
        throw e;
      }
      // The computer has lost that address, as with DHCP.
      return send(channel, to, datagram);
    }
  }

  private void listen(DatagramChannel on) {
    try {
      selectorThread.register(on, SelectionKey.OP_READ, operations -> receive(on));
      selectorThread.changed();
    } catch (IOException e) {
      fail(e);
    }
  }

  private void receive(DatagramChannel on) {
    if (on.equals(channel)) {
      // A broadcast, or a datagram to an address that is new.
      local.update();
      local.takeNew().forEach(this::listen);
    }
    try {
      ByteBuffer buffer = selectorThread.buffer;
      for (int count = 0; count < BATCH; count++) {
        if (!(on.receive(buffer.clear().limit(UdpSocket.LONGEST))
            instanceof InetSocketAddress sender)) {
          break;
        }
        ByteBuffer bytes = ByteBuffer.allocate(buffer.position()).put(buffer.flip()).flip();
        Datagram datagram = new Datagram(sender, bytes, System.nanoTime());
        local.received(datagram, on);
        keep(datagram);
      }
      wake.run();
    } catch (IOException e) {
      if (on.equals(channel) || on.isOpen()) {
        fail(e);
      }
    }
  }

  private synchronized void keep(Datagram datagram) {
    if (waiting.size() == UdpSocket.CAPACITY) {
      waiting.remove();
      lost++;
    }
    waiting.add(datagram);
  }

  private void fail(IOException cause) {
    failure = cause;
    close();
    wake.run();
  }
}
