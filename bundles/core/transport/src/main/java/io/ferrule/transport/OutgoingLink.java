package io.ferrule.transport;

import io.ferrule.api.port.Loop.Timer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a {@code tcp://} connection made, trying each address that its host has. */
final class OutgoingLink extends Link {
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
  private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(5);

  private final Reactor reactor;
  private final Resolver resolver;
  private List<InetSocketAddress> untried = List.of();
  private @Nullable SocketChannel connecting;
  private Timer timeout = Timer.NONE;

  OutgoingLink(Port port, PortPlan plan, Reactor reactor, Resolver resolver) {
    super(port, plan, LONGEST_PAUSE);
    this.reactor = reactor;
    this.resolver = resolver;
  }

  @Override
  void attempt() {
    resolver.resolve(this, this::connect);
  }

  private void connect(List<InetSocketAddress> addresses) {
    untried = addresses.subList(1, addresses.size());
    try {
      SocketChannel socket = SocketChannel.open();
      connecting = socket;
      SelectionKey key =
          reactor.register(socket, 0, ready -> port.loop().enter(() -> finish(socket)));
      if (socket.connect(addresses.get(0))) {
        finish(socket);
      } else {
        timeout = scope.schedule(CONNECT_PATIENCE, () -> failed("no answer"));
        key.interestOps(SelectionKey.OP_CONNECT);
        reactor.changed();
      }
    } catch (IOException e) {
      failed(TcpChannel.words(e));
    } catch (UnsupportedAddressTypeException e) {
      failed("IPv6 is switched off here");
    }
  }

  private void finish(SocketChannel socket) {
    if (!socket.equals(connecting)) {
      return;
    }
    try {
      if (!socket.finishConnect()) {
        return;
      }
      // Dialling a free port of this machine can, now and then, connect a socket to itself.
      if (socket.getLocalAddress().equals(socket.getRemoteAddress())) {
        failed("connection refused");
        return;
      }
      Device device = plan().device();
      TcpChannel channel =
          TcpChannel.open(this, Addresses.join(device.place(), device.port()), socket, reactor);
      connecting = null;
      timeout.cancel();
      up();
      port.holders().opened(channel);
    } catch (IOException e) {
      failed(TcpChannel.words(e));
    }
  }

  private void failed(String why) {
    letGo();
    if (untried.isEmpty()) {
      down(
          "cannot connect to %s: %s; check the address and port, and that the device is on and has a connection free"
              .formatted(plan().device(), why));
    } else {
      connect(untried);
    }
  }

  @Override
  void letGo() {
    timeout.cancel();
    if (connecting != null) {
      reactor.close(connecting);
      connecting = null;
    }
  }
}
