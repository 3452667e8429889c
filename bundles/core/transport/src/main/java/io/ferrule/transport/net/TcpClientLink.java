package io.ferrule.transport.net;

import io.ferrule.api.port.Loop.Timer;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.port.BufferedChannel;
import io.ferrule.transport.port.ManagedPort;
import io.ferrule.transport.port.PortLink;
import io.ferrule.transport.settings.ConnectionRules;
import io.ferrule.transport.settings.IpAddresses;
import io.ferrule.transport.settings.PortDevice;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a {@code tcp://} connection open. It tries each IP address of the host in turn. */
public final class TcpClientLink extends PortLink {
  private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(5);
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  /** A small device may need a moment after a hang-up before it listens again. */
  private static final long RECONNECT_FOR = Duration.ofMillis(500).toNanos();

  private static final Duration RECONNECT_PAUSE = Duration.ofMillis(20);

  private final HangUpHistory hangUps = new HangUpHistory();
  private final SelectorThread selectorThread;
  private final HostResolver resolver;
  private List<InetSocketAddress> untried = List.of();
  private @Nullable SocketChannel connecting;
  private Timer timeout = Timer.NONE;
  private @Nullable TcpClientChannel channel;
  private List<InetSocketAddress> lastAddress = List.of();
  private boolean reconnecting;
  private long reconnectUntil;

  public TcpClientLink(
      ManagedPort port, PortPlan plan, SelectorThread selectorThread, HostResolver resolver) {
    super(port, plan, MAX_RETRY_DELAY);
    this.selectorThread = selectorThread;
    this.resolver = resolver;
  }

  @Override
  protected void attempt() {
    resolver.resolve(this, this::connect);
  }

  /** Gets the open channel a new connection to the same address. The port stays up meanwhile. */
  void reconnect() {
    if (!reconnecting) {
      reconnecting = true;
      reconnectUntil = System.nanoTime() + RECONNECT_FOR;
      resetRetryDelay();
      timeout = scope.schedule(0, () -> connect(lastAddress));
    }
  }

  private void connect(List<InetSocketAddress> addresses) {
    lastAddress = addresses.subList(0, 1);
    untried = addresses.subList(1, addresses.size());
    try {
      SocketChannel socket = SocketChannel.open();
      connecting = socket;
      SelectionKey key =
          selectorThread.register(
              socket, 0, ready -> port.loop().runAndDrain(() -> finish(socket)));
      if (socket.connect(addresses.get(0))) {
        finish(socket);
      } else {
        timeout = scope.schedule(CONNECT_TIMEOUT, () -> failed("no answer"));
        key.interestOps(SelectionKey.OP_CONNECT);
        selectorThread.changed();
      }
    } catch (IOException e) {
      failed(TcpChannel.errorText(e));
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
      // Connecting to an unused local port can, rarely, connect the socket to itself.
      if (socket.getLocalAddress().equals(socket.getRemoteAddress())) {
        failed("connection refused");
        return;
      }
      PortDevice device = plan().device();
      TcpClientChannel open = channel;
      TcpClientChannel connected =
          open != null
              ? open
              : new TcpClientChannel(
                  this,
                  IpAddresses.join(device.location(), device.port()),
                  selectorThread,
                  hangUps);
      connected.attach(socket);
      channel = connected;
      connecting = null;
      reconnecting = false;
      timeout.cancel();
      up();
      if (open == null) {
        port.leases().opened(connected);
      }
    } catch (IOException e) {
      failed(TcpChannel.errorText(e));
    }
  }

  private void failed(String why) {
    closeSockets();
    if (!untried.isEmpty()) {
      connect(untried);
    } else if (reconnecting && reconnectUntil - System.nanoTime() > 0) {
      timeout = scope.schedule(RECONNECT_PAUSE, () -> connect(lastAddress));
    } else {
      TcpClientChannel open = channel;
      channel = null;
      reconnecting = false;
      if (open != null) {
        open.end("cannot connect again: " + why);
      }
      down(
          "cannot connect to %s: %s; check the address and port, and that the device is on and has a connection free"
              .formatted(plan().device(), why));
    }
  }

  @Override
  protected void channelClosed(BufferedChannel closed, String why) {
    if (closed.equals(channel)) {
      channel = null;
      reconnecting = false;
      closeSockets();
      super.channelClosed(closed, why);
    }
  }

  @Override
  public String warning() {
    return plan().connection().mode() == ConnectionRules.Mode.ALWAYS
            && hangUps.oftenHangsUpUnexpectedly(System.nanoTime())
        ? plan().device()
            + " keeps hanging up; if it closes idle connections, or another master needs its only connection, set connect = as-needed"
        : super.warning();
  }

  @Override
  protected void closeSockets() {
    timeout.cancel();
    if (connecting != null) {
      selectorThread.close(connecting);
      connecting = null;
    }
  }
}
