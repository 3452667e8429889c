package io.ferrule.bacnet.server.ip;

import io.ferrule.api.port.UdpSocket;
import io.ferrule.bacnet.encoding.Octets;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sockets of one link. On Linux a socket that is bound to one address hears no broadcasts, so
 * beside it there is one for the subnet's broadcast address and one for 255.255.255.255.
 */
final class BacnetIpSockets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BacnetIpSockets.class);
  private static final InetAddress LIMITED_BROADCAST = IpEndpoints.address(-1);

  /** Opens UDP sockets. */
  interface SocketSource {
    UdpSocket udp(InetSocketAddress address, boolean broadcasts, Runnable wake) throws IOException;
  }

  /**
   * A datagram from another station.
   *
   * @param toAll it is known to have been sent to a broadcast address
   */
  record ReceivedDatagram(UdpSocket.Datagram original, Octets bytes, boolean toAll, Duration age) {
    InetSocketAddress from() {
      return original.sender();
    }
  }

  private final InetSocketAddress bind;
  private final SocketSource socketSource;
  private final Runnable wake;
  private final UdpSocket own;
  private final List<UdpSocket> all = new ArrayList<>();
  private volatile List<Ipv4Subnet> subnets = List.of();
  private List<Ipv4Subnet> everySubnet = List.of();
  private @Nullable UdpSocket fromAnyNetwork;
  private volatile String trouble = "";

  BacnetIpSockets(InetSocketAddress bind, SocketSource socketSource, Runnable wake)
      throws IOException {
    this.bind = bind;
    this.socketSource = socketSource;
    this.wake = wake;
    findSubnets();
    own = socketSource.udp(bind, false, wake);
    all.add(own);
    // Windows delivers broadcasts to the first socket, and refuses the others.
    if (!bind.getAddress().isAnyLocalAddress()
        && !System.getProperty("os.name", "").startsWith("Windows")) {
      subnets.get(0).broadcast().ifPresent(this::listenToBroadcasts);
    }
  }

  /** Reads this computer's addresses again, since they can change, as with DHCP. */
  void findSubnets() throws SocketException {
    everySubnet = Ipv4Subnet.all();
    subnets = Ipv4Subnet.reachedFrom(bind.getAddress(), everySubnet);
  }

  List<Ipv4Subnet> subnets() {
    return subnets;
  }

  /** Why broadcasts cannot be received; empty if they can. */
  String trouble() {
    return trouble;
  }

  List<InetSocketAddress> broadcastAddresses() {
    return subnets.stream()
        .flatMap(subnet -> subnet.broadcast().stream())
        .distinct()
        .map(address -> new InetSocketAddress(address, bind.getPort()))
        .toList();
  }

  /** Whether this is the link itself, whose broadcasts come back to it. */
  boolean isOwn(InetSocketAddress sender) {
    return bind.getAddress().isAnyLocalAddress()
        ? sender.getPort() == bind.getPort()
            && everySubnet.stream().anyMatch(each -> each.address().equals(sender.getAddress()))
        : sender.equals(bind);
  }

  /** Sends a datagram; false if the socket's send buffer is full. */
  boolean send(InetSocketAddress to, Octets datagram) throws IOException {
    return own.send(to, datagram.toArray());
  }

  /** Like {@link #send}, from the address that the request was sent to. */
  boolean reply(UdpSocket.Datagram request, Octets datagram) throws IOException {
    return own.reply(request, datagram.toArray());
  }

  long lost() {
    return all.stream().mapToLong(UdpSocket::lost).sum();
  }

  /** Takes one datagram from each socket that has one; false if none had. */
  boolean receive(Consumer<ReceivedDatagram> receiver) throws IOException {
    boolean any = false;
    for (UdpSocket socket : all) {
      UdpSocket.Datagram datagram = socket.take().orElse(null);
      any |= datagram != null;
      if (datagram != null && concerns(socket, datagram.sender())) {
        byte[] bytes = new byte[datagram.bytes().remaining()];
        datagram.bytes().get(bytes);
        Duration age = Duration.ofNanos(System.nanoTime() - datagram.arrivedAt());
        receiver.accept(new ReceivedDatagram(datagram, Octets.of(bytes), !socket.equals(own), age));
      }
    }
    return any;
  }

  @Override
  public void close() {
    all.forEach(UdpSocket::close);
  }

  private boolean concerns(UdpSocket socket, InetSocketAddress sender) {
    return sender.getAddress() instanceof Inet4Address
        && !isOwn(sender)
        && (!socket.equals(fromAnyNetwork) || subnets.get(0).contains(sender.getAddress()));
  }

  private void listenToBroadcasts(InetAddress ofSubnet) {
    try {
      listen(ofSubnet);
    } catch (IOException e) {
      trouble =
          "cannot listen on "
              + ofSubnet.getHostAddress()
              + " ("
              + e.getMessage()
              + "), so broadcasts are not heard; stop other BACnet programs on this port, or bind 0.0.0.0";
    }
    if (!bind.getAddress().isLoopbackAddress()) {
      try {
        fromAnyNetwork = listen(LIMITED_BROADCAST);
      } catch (IOException e) {
        LOG.debug(
            "Broadcasts to 255.255.255.255, which the standard does not use, are not heard", e);
      }
    }
  }

  private UdpSocket listen(InetAddress address) throws IOException {
    UdpSocket socket = socketSource.udp(new InetSocketAddress(address, bind.getPort()), true, wake);
    all.add(socket);
    return socket;
  }
}
