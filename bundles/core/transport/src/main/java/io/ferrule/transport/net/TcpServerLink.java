package io.ferrule.transport.net;

import io.ferrule.api.port.Loop.Timer;
import io.ferrule.mapping.Parsers;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.diagnostics.PortStatistics.Counter;
import io.ferrule.transport.diagnostics.RecentFault;
import io.ferrule.transport.port.BufferedChannel;
import io.ferrule.transport.port.ManagedPort;
import io.ferrule.transport.port.PortLink;
import io.ferrule.transport.settings.ClientRules;
import io.ferrule.transport.settings.Greeting;
import io.ferrule.transport.settings.IpAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a {@code listen://} socket bound, and decides which clients may stay. */
public final class TcpServerLink extends PortLink {
  private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(2);
  private static final Duration GREETING_TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_UNGREETED = 32;
  private static final int BACKLOG = 1024;

  private final SelectorThread selectorThread;
  private final HostResolver resolver;
  private final Map<TcpChannel, InetAddress> connected = new HashMap<>();
  private final List<TcpChannel> ungreeted = new ArrayList<>();
  private final RecentFault rejection = new RecentFault();
  private ClientRules rules;
  private @Nullable ServerSocketChannel server;
  private Timer idleTimer = Timer.NONE;

  public TcpServerLink(
      ManagedPort port, PortPlan plan, SelectorThread selectorThread, HostResolver resolver) {
    super(port, plan, MAX_RETRY_DELAY);
    this.selectorThread = selectorThread;
    this.resolver = resolver;
    rules = plan.clients();
  }

  @Override
  protected void attempt() {
    resolver.resolve(
        this,
        addresses -> {
          try {
            selectorThread.afterClosing(
                () -> port.loop().runAndDrain(() -> bind(addresses.get(0))));
          } catch (IOException e) {
            failed(TcpChannel.errorText(e));
          }
        });
  }

  private void bind(InetSocketAddress address) {
    if (isStopped()) {
      return;
    }
    try {
      ServerSocketChannel socket = ServerSocketChannel.open();
      server = socket;
      socket.bind(address, BACKLOG);
      selectorThread.register(
          socket, SelectionKey.OP_ACCEPT, ready -> port.loop().runAndDrain(() -> accept(socket)));
      up();
    } catch (IOException e) {
      failed(TcpChannel.errorText(e));
    } catch (UnsupportedAddressTypeException e) {
      failed("IPv6 is switched off here");
    }
  }

  private void failed(String why) {
    closeSockets();
    down("cannot listen on " + plan().device() + ": " + why + advice(why));
  }

  static String advice(String why) {
    if (why.contains("in use")) {
      return "; another program or port listens there";
    }
    if (why.contains("permission")) {
      return "; a port below 1024 needs the capability CAP_NET_BIND_SERVICE";
    }
    return why.contains("assign") ? "; this machine does not have that address" : "";
  }

  private void accept(ServerSocketChannel listening) {
    try {
      SocketChannel socket = listening.isOpen() ? listening.accept() : null;
      if (socket != null) {
        admitClient(socket);
      }
    } catch (IOException e) {
      // Close the socket. With no file descriptors left it would stay ready, and the thread would
      // spin.
      failed(TcpChannel.errorText(e));
    }
  }

  private void admitClient(SocketChannel socket) {
    try {
      InetSocketAddress client = (InetSocketAddress) socket.getRemoteAddress();
      if (!rules.allows(client.getAddress())) {
        reportRejection(
            Counter.REFUSED,
            "refused "
                + IpAddresses.print(client.getAddress())
                + ", which is not in clients.allow");
        selectorThread.close(socket);
        return;
      }
      TcpChannel channel = new TcpChannel(this, IpAddresses.print(client), selectorThread);
      channel.attach(socket);
      plan()
          .connection()
          .greeting()
          .ifPresentOrElse(
              greeting -> awaitGreeting(channel, client.getAddress(), greeting),
              () -> admit(channel, client.getAddress()));
    } catch (IOException goneAlready) {
      selectorThread.close(socket);
    }
  }

  private void admit(TcpChannel channel, InetAddress address) {
    evictDownTo(rules.max() - 1);
    connected.put(channel, address);
    port.leases().opened(channel);
    if (connected.size() == 1) {
      closeIdle();
    }
  }

  /** Until it has greeted, a client is no channel of the port, and evicts none. */
  private void awaitGreeting(TcpChannel channel, InetAddress address, Greeting greeting) {
    if (ungreeted.size() >= MAX_UNGREETED) {
      ungreeted.get(0).end("sent no greeting");
    }
    ungreeted.add(channel);
    Timer timeout =
        channel.scope.schedule(GREETING_TIMEOUT, () -> refuseGreeting(channel, address));
    channel.onBytes(
        () -> {
          Greeting.Match match = greeting.match(channel.copy(channel.available()));
          if (match == Greeting.Match.WRONG) {
            refuseGreeting(channel, address);
          } else if (match == Greeting.Match.RIGHT) {
            timeout.cancel();
            channel.onBytes(() -> {});
            ungreeted.remove(channel);
            channel.takeSecret(greeting.bytes().length(), 0);
            admit(channel, address);
          }
        });
  }

  private void refuseGreeting(TcpChannel channel, InetAddress address) {
    byte[] sent = channel.copy(channel.available());
    reportRejection(
        Counter.REFUSED,
        "refused %s, which sent %s in place of the port's greeting"
            .formatted(
                IpAddresses.print(address), sent.length == 0 ? "nothing" : Greeting.print(sent)));
    channel.end("did not send the greeting");
  }

  @Override
  protected String noClient() {
    String refused = rejection.get();
    return (plan().connection().greeting().isEmpty()
            ? super.noClient()
            : "no modem has sent the greeting to " + plan().device())
        + (refused.isEmpty() ? "" : "; " + refused);
  }

  private void reportRejection(Counter count, String message) {
    port.statistics().add(count, 1);
    // Log only the first of a series of rejections, however many addresses try to connect.
    boolean noRecentFault = rejection.get().isEmpty();
    if (rejection.recordAndCheckNew(message) && noRecentFault) {
      LOG.warn("port {}: {}", port.name(), message);
    }
  }

  private void evictDownTo(int most) {
    while (connected.size() > most) {
      TcpChannel evicted =
          Collections.min(
              connected.keySet(),
              Comparator.comparing(TcpChannel::isReading)
                  .thenComparing(port.leases().peers()::hasLine)
                  .thenComparingLong(TcpChannel::lastReceivedAt));
      if (evicted.isReading()) {
        reportRejection(
            Counter.EVICTED,
            "more than "
                + rules.max()
                + " clients connected, so the one that was idle longest was disconnected; raise clients.max if all are wanted");
      }
      evicted.end("disconnected to make room for another client (clients.max)");
    }
  }

  private void closeIdle() {
    idleTimer.cancel();
    long limit = rules.idle().toNanos();
    if (limit == 0) {
      return;
    }
    long now = System.nanoTime();
    long next = limit;
    for (TcpChannel channel : Map.copyOf(connected).keySet()) {
      long left = channel.lastReceivedAt() + limit - now;
      if (left <= 0) {
        channel.end("silent for " + Parsers.print(rules.idle()) + " (clients.idle)");
      } else {
        next = Math.min(next, left);
      }
    }
    if (!connected.isEmpty()) {
      idleTimer = scope.schedule(next, this::closeIdle);
    }
  }

  @Override
  protected void applyClientRules(ClientRules clients) {
    if (clients.equals(rules)) {
      return;
    }
    rules = clients;
    List.copyOf(ungreeted).forEach(channel -> channel.end("the clients keys changed"));
    Map.copyOf(connected)
        .forEach(
            (channel, address) -> {
              if (!clients.allows(address)) {
                channel.end("no longer in clients.allow");
              }
            });
    evictDownTo(clients.max());
    closeIdle();
  }

  @Override
  protected void channelClosed(BufferedChannel channel, String why) {
    connected.remove(channel);
    ungreeted.remove(channel);
  }

  @Override
  public String warning() {
    return Stream.of(port.leases().peers().warning(), super.warning(), rejection.get())
        .filter(warning -> !warning.isEmpty())
        .findFirst()
        .orElse("");
  }

  @Override
  protected String remark() {
    return port.leases().peers().lastChange();
  }

  @Override
  protected void closeSockets() {
    List.copyOf(ungreeted).forEach(channel -> channel.end("the port stopped listening"));
    if (server != null) {
      selectorThread.close(server);
      server = null;
    }
  }
}
