package io.ferrule.transport.net;

import io.ferrule.api.port.UdpSocket;
import io.ferrule.api.port.UdpSocket.Datagram;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets a UDP socket on 0.0.0.0 answer from the address that was asked. Java does not tell which
 * address a datagram was sent to, so there is one more channel for each address of the computer.
 * Any other socket has only its main channel. Thread-safe.
 */
final class LocalAddressChannels {
  private static final Logger LOG = LoggerFactory.getLogger(LocalAddressChannels.class);
  private static final long UPDATE_INTERVAL = Duration.ofSeconds(1).toNanos();
  private static final int MAX_ADDRESSES = 256;

  /** How many senders, and how many datagrams, are remembered. The oldest is forgotten first. */
  private static final int REMEMBERED = 4 * UdpSocket.CAPACITY;

  /** Lists the computer's IPv4 addresses. */
  interface AddressSource {
    List<InetAddress> addresses() throws IOException;
  }

  private record Arrival(InetSocketAddress sender, long at) {}

  private final DatagramChannel main;
  private final int port;
  private final AddressSource source;
  private final Consumer<DatagramChannel> closer;
  private final Map<InetAddress, DatagramChannel> byAddress = new HashMap<>();
  private final Map<InetSocketAddress, DatagramChannel> bySender = new LinkedHashMap<>();
  private final Map<Arrival, DatagramChannel> byArrival = new LinkedHashMap<>();
  private final List<DatagramChannel> opened = new ArrayList<>();
  private long updateAt = System.nanoTime();
  private boolean active;

  LocalAddressChannels(
      DatagramChannel main,
      InetSocketAddress bound,
      AddressSource source,
      Consumer<DatagramChannel> closer) {
    this.main = main;
    this.source = source;
    this.closer = closer;
    port = bound.getPort();
    active = bound.getAddress().isAnyLocalAddress() && port != 0;
  }

  static List<InetAddress> ofHost() throws IOException {
    return NetworkInterface.networkInterfaces()
        .flatMap(NetworkInterface::inetAddresses)
        .filter(Inet4Address.class::isInstance)
        .limit(MAX_ADDRESSES)
        .toList();
  }

  /** Follows the computer's addresses, at most once a second. */
  synchronized void update() {
    if (!active || System.nanoTime() - updateAt < 0) {
      return;
    }
    updateAt = System.nanoTime() + UPDATE_INTERVAL;
    try {
      List<InetAddress> current = source.addresses();
      for (InetAddress known : List.copyOf(byAddress.keySet())) {
        if (!current.contains(known)) {
          drop(known);
        }
      }
      current.stream().filter(address -> !byAddress.containsKey(address)).forEach(this::open);
    } catch (IOException e) {
      LOG.debug("The computer's addresses could not be listed", e);
    }
  }

  /** The channels that were opened since the last call. */
  synchronized List<DatagramChannel> takeNew() {
    List<DatagramChannel> taken = List.copyOf(opened);
    opened.clear();
    return taken;
  }

  synchronized void received(Datagram datagram, DatagramChannel on) {
    if (!on.equals(main)) {
      remember(bySender, datagram.sender(), on);
      remember(byArrival, new Arrival(datagram.sender(), datagram.arrivedAt()), on);
    }
  }

  synchronized DatagramChannel lastUsedBy(InetSocketAddress sender) {
    return bySender.getOrDefault(sender, main);
  }

  synchronized DatagramChannel receiverOf(Datagram datagram) {
    return byArrival.getOrDefault(
        new Arrival(datagram.sender(), datagram.arrivedAt()), lastUsedBy(datagram.sender()));
  }

  synchronized void close() {
    active = false;
    List.copyOf(byAddress.keySet()).forEach(this::drop);
  }

  private void open(InetAddress address) {
    try {
      DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
      try {
        bindBesideMain(channel, address);
      } catch (IOException e) {
        channel.close();
        throw e;
      }
      byAddress.put(address, channel);
      opened.add(channel);
    } catch (IOException e) {
      LOG.debug("The system chooses the source of replies to {}:{}", address, port, e);
    }
  }

  /** The port is shared only for this moment, so that it stays closed to other programs. */
  private void bindBesideMain(DatagramChannel channel, InetAddress address) throws IOException {
    main.setOption(StandardSocketOptions.SO_REUSEADDR, true);
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      channel.bind(new InetSocketAddress(address, port)).configureBlocking(false);
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, false);
    } finally {
      main.setOption(StandardSocketOptions.SO_REUSEADDR, false);
    }
  }

  private void drop(InetAddress address) {
    DatagramChannel channel = byAddress.remove(address);
    if (channel != null) {
      opened.remove(channel);
      bySender.values().removeIf(channel::equals);
      byArrival.values().removeIf(channel::equals);
      closer.accept(channel);
    }
  }

  private static <K> void remember(Map<K, DatagramChannel> map, K key, DatagramChannel channel) {
    map.remove(key);
    map.put(key, channel);
    if (map.size() > REMEMBERED) {
      map.remove(map.keySet().iterator().next());
    }
  }
}
