package io.ferrule.transport.net;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.diagnostics.PortStatistics.Counter;
import io.ferrule.transport.diagnostics.RecentFault;
import io.ferrule.transport.port.BufferedChannel;
import io.ferrule.transport.port.ManagedPort;
import io.ferrule.transport.port.PortLink;
import io.ferrule.transport.settings.ClientRules;
import io.ferrule.transport.settings.IpAddresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the socket of a {@code udp://} port open. Polled devices send to the port's address. A
 * server listens on it, and each sender is one channel. The socket stays open between holders.
 */
public final class UdpLink extends PortLink {
  private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(2);

  /** So that a flood cannot keep the selector thread from the other sockets. */
  private static final int BATCH = 64;

  private final SelectorThread selectorThread;
  private final HostResolver resolver;
  private final Map<InetSocketAddress, UdpChannel> peers = new HashMap<>();
  private final RecentFault rejection = new RecentFault();
  private volatile Medium role = Medium.OUTGOING;
  private volatile String unreachable = "";
  private ClientRules rules;
  private @Nullable DatagramChannel socket;
  private Timer idleTimer = Timer.NONE;
  private boolean awaitsHolder;

  public UdpLink(
      ManagedPort port, PortPlan plan, SelectorThread selectorThread, HostResolver resolver) {
    super(port, plan, MAX_RETRY_DELAY);
    this.selectorThread = selectorThread;
    this.resolver = resolver;
    rules = plan.clients();
  }

  @Override
  public Medium medium() {
    return role;
  }

  private Medium wantedRole() {
    return port.leases().takeTurns() ? Medium.OUTGOING : Medium.ACCEPTED;
  }

  @Override
  protected void holderChanged() {
    if (awaitsHolder || (socket != null && port.leases().isHeld() && role != wantedRole())) {
      closeSockets();
      attempt();
    }
  }

  @Override
  protected void attempt() {
    awaitsHolder = false;
    resolver.resolve(
        this,
        addresses -> {
          try {
            selectorThread.afterClosing(
                () -> port.loop().runAndDrain(() -> open(addresses.get(0))));
          } catch (IOException e) {
            failed(TcpChannel.errorText(e));
          }
        });
  }

  private void open(InetSocketAddress address) {
    if (isStopped()) {
      return;
    }
    if (!port.leases().isHeld()) {
      awaitsHolder = true;
      waiting("no device or server uses " + plan().device() + " yet");
      return;
    }
    role = wantedRole();
    if (role == Medium.OUTGOING && address.getAddress().isAnyLocalAddress()) {
      failed("that is no device's address");
      return;
    }
    try {
      DatagramChannel opened = DatagramChannel.open();
      socket = opened;
      if (role == Medium.ACCEPTED) {
        opened.bind(address);
      } else {
        opened.connect(address);
      }
      selectorThread.register(
          opened, SelectionKey.OP_READ, ready -> port.loop().runAndDrain(() -> receive(opened)));
      up();
      if (role == Medium.OUTGOING) {
        addPeer(address, plan().device().toString());
      }
    } catch (IOException e) {
      failed(TcpChannel.errorText(e));
    } catch (UnsupportedAddressTypeException e) {
      failed("IPv6 is switched off here");
    }
  }

  private void failed(String why) {
    closeSockets();
    down(
        role == Medium.ACCEPTED
            ? "cannot listen on " + plan().device() + ": " + why + TcpServerLink.advice(why)
            : "cannot send to " + plan().device() + ": " + why + "; check the address");
  }

  private void receive(DatagramChannel from) {
    try {
      for (int count = 0; count < BATCH && from.isOpen(); count++) {
        ByteBuffer buffer = selectorThread.buffer.clear();
        if (!(from.receive(buffer) instanceof InetSocketAddress sender)) {
          return;
        }
        int length = buffer.position();
        buffer.get(0, selectorThread.bytes, 0, length);
        unreachable = "";
        UdpChannel channel = channelOf(sender);
        if (channel != null && length > 0) {
          channel.receive(selectorThread.bytes, length);
        }
      }
    } catch (IOException e) {
      networkError(e);
    }
  }

  private @Nullable UdpChannel channelOf(InetSocketAddress sender) {
    UdpChannel known = peers.get(sender);
    if (known != null || role == Medium.OUTGOING) {
      return known;
    }
    if (!rules.allows(sender.getAddress())) {
      port.statistics().add(Counter.REFUSED, 1);
      String message =
          "refused " + IpAddresses.print(sender.getAddress()) + ", which is not in clients.allow";
      boolean first = rejection.get().isEmpty();
      if (rejection.recordAndCheckNew(message) && first) {
        LOG.warn("port {}: {}", port.name(), message);
      }
      return null;
    }
    evictDownTo(rules.max() - 1);
    UdpChannel added = addPeer(sender, IpAddresses.print(sender));
    if (peers.size() == 1) {
      forgetIdle();
    }
    return added;
  }

  private UdpChannel addPeer(InetSocketAddress address, String label) {
    UdpChannel channel = new UdpChannel(this, label, address);
    peers.put(address, channel);
    port.leases().opened(channel);
    return channel;
  }

  /** This gives no warning: a sender never says that it has gone, and its next request works. */
  private void evictDownTo(int most) {
    while (peers.size() > most) {
      port.statistics().add(Counter.EVICTED, 1);
      Collections.min(peers.values(), Comparator.comparingLong(UdpChannel::lastReceivedAt))
          .end("forgotten to make room for another client (clients.max)");
    }
  }

  private void forgetIdle() {
    idleTimer.cancel();
    long limit = rules.idle().toNanos();
    long next = limit;
    for (UdpChannel channel : limit == 0 ? List.<UdpChannel>of() : List.copyOf(peers.values())) {
      long left = channel.lastReceivedAt() + limit - System.nanoTime();
      if (left <= 0) {
        channel.end("silent for too long (clients.idle)");
      } else {
        next = Math.min(next, left);
      }
    }
    if (limit > 0 && !peers.isEmpty()) {
      idleTimer = scope.schedule(next, this::forgetIdle);
    }
  }

  /** A datagram that cannot be sent is lost, as it could be on its way. */
  void send(byte[] frame, InetSocketAddress to) {
    try {
      if (socket != null) {
        socket.send(ByteBuffer.wrap(frame), to);
      }
    } catch (IOException e) {
      networkError(e);
    }
  }

  /** Such an error is about one datagram, and the socket still works. */
  private void networkError(IOException e) {
    unreachable =
        e instanceof PortUnreachableException
            ? "nothing listens on "
                + plan().device()
                + ", so check the port number, and that the device uses UDP"
            : "cannot send on " + plan().device() + ": " + TcpChannel.errorText(e);
  }

  /** What the network has reported since the last datagram came, or "". */
  String unreachable() {
    return unreachable;
  }

  @Override
  protected void applyClientRules(ClientRules clients) {
    rules = clients;
    if (role == Medium.ACCEPTED) {
      List.copyOf(peers.values()).stream()
          .filter(channel -> !clients.allows(channel.peer().getAddress()))
          .forEach(channel -> channel.end("not in clients.allow"));
      evictDownTo(clients.max());
      forgetIdle();
    }
  }

  @Override
  protected void channelClosed(BufferedChannel channel, String why) {
    if (peers.values().remove(channel) && role == Medium.OUTGOING) {
      closeSockets();
      attempt(); // the name may have a new address
    }
  }

  @Override
  public String warning() {
    String warning = unreachable.isEmpty() ? rejection.get() : unreachable;
    return warning.isEmpty() ? super.warning() : warning;
  }

  @Override
  protected void closeSockets() {
    idleTimer.cancel();
    List<UdpChannel> open = List.copyOf(peers.values());
    peers.clear();
    open.forEach(channel -> channel.end("the socket was closed"));
    if (socket != null) {
      selectorThread.close(socket);
      socket = null;
    }
  }
}
