package io.ferrule.transport;

import io.ferrule.api.port.Loop.Timer;
import io.ferrule.mapping.Parsers;
import io.ferrule.transport.Figures.Count;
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
final class ListeningLink extends Link {
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);
  private static final int BACKLOG = 1024;

  private final Reactor reactor;
  private final Resolver resolver;
  private final Map<TcpChannel, InetAddress> connected = new HashMap<>();
  private final Recent turnedAway = new Recent();
  private Clients rules;
  private @Nullable ServerSocketChannel server;
  private Timer idleTimer = Timer.NONE;

  ListeningLink(Port port, PortPlan plan, Reactor reactor, Resolver resolver) {
    super(port, plan, LONGEST_PAUSE);
    this.reactor = reactor;
    this.resolver = resolver;
    rules = plan.clients();
  }

  @Override
  void attempt() {
    resolver.resolve(
        this,
        addresses -> {
          try {
            reactor.afterClosing(() -> port.loop().enter(() -> bind(addresses.get(0))));
          } catch (IOException e) {
            failed(TcpChannel.words(e));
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
      reactor.register(
          socket, SelectionKey.OP_ACCEPT, ready -> port.loop().enter(() -> accept(socket)));
      up();
    } catch (IOException e) {
      failed(TcpChannel.words(e));
    } catch (UnsupportedAddressTypeException e) {
      failed("IPv6 is switched off here");
    }
  }

  private void failed(String why) {
    letGo();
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
        welcome(socket);
      }
    } catch (IOException e) {
      // Out of descriptors, the socket would stay ready and the thread would spin.
      failed(TcpChannel.words(e));
    }
  }

  private void welcome(SocketChannel socket) {
    try {
      InetSocketAddress client = (InetSocketAddress) socket.getRemoteAddress();
      if (!rules.allows(client.getAddress())) {
        turnAway(
            Count.REFUSED,
            "refused " + Addresses.print(client.getAddress()) + ", which is not in clients.allow");
        reactor.close(socket);
        return;
      }
      TcpChannel channel = TcpChannel.open(this, Addresses.print(client), socket, reactor);
      evictDownTo(rules.max() - 1);
      connected.put(channel, client.getAddress());
      port.holders().opened(channel);
      if (connected.size() == 1) {
        closeIdle();
      }
    } catch (IOException goneAlready) {
      reactor.close(socket);
    }
  }

  private void turnAway(Count count, String message) {
    port.figures().add(count, 1);
    // At most one line for a spell of trouble, however many addresses knock.
    boolean calm = turnedAway.get().isEmpty();
    if (turnedAway.isNews(message) && calm) {
      LOG.warn("port {}: {}", port.name(), message);
    }
  }

  private void evictDownTo(int most) {
    while (connected.size() > most) {
      TcpChannel victim =
          Collections.min(
              connected.keySet(),
              Comparator.comparing(TcpChannel::isReading).thenComparingLong(TcpChannel::lastIn));
      if (victim.isReading()) {
        turnAway(
            Count.EVICTED,
            "more than "
                + rules.max()
                + " clients came, so the longest idle was disconnected; raise clients.max if all are wanted");
      }
      victim.end("its place was needed (clients.max)");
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
      long left = channel.lastIn() + limit - now;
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
  void admit(Clients clients) {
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
  void ended(BufferedChannel channel, String why) {
    connected.remove(channel);
  }

  @Override
  String warning() {
    String echo = super.warning();
    return echo.isEmpty() ? turnedAway.get() : echo;
  }

  @Override
  void letGo() {
    if (server != null) {
      reactor.close(server);
      server = null;
    }
  }
}
