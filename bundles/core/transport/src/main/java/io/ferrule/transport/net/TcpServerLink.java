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
import io.ferrule.transport.settings.IpAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a {@code listen://} socket bound, and decides which clients may stay. */
public final class TcpServerLink extends PortLink {
  private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(2);
  private static final int BACKLOG = 1024;

  private final SelectorThread selectorThread;
  private final HostResolver resolver;
  private final Map<TcpChannel, InetAddress> connected = new HashMap<>();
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

  private static String advice(String why) {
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
      TcpChannel channel = TcpChannel.open(this, IpAddresses.print(client), socket, selectorThread);
      evictDownTo(rules.max() - 1);
      connected.put(channel, client.getAddress());
      port.leases().opened(channel);
      if (connected.size() == 1) {
        closeIdle();
      }
    } catch (IOException goneAlready) {
      selectorThread.close(socket);
    }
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
  }

  @Override
  public String warning() {
    String echo = super.warning();
    return echo.isEmpty() ? rejection.get() : echo;
  }

  @Override
  protected void closeSockets() {
    if (server != null) {
      selectorThread.close(server);
      server = null;
    }
  }
}
