package io.ferrule.transport.net;

import io.ferrule.api.port.Loop;
import io.ferrule.api.port.UdpSocket;
import io.ferrule.transport.loop.TimerThread;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Leases UDP sockets to bundles. A returned socket stays bound for a short time, so that an updated
 * bundle can take it over. Thread-safe.
 */
public final class UdpSocketPool {
  public static final Duration LINGER = Duration.ofSeconds(10);

  private final SelectorThread selectorThread;
  private final TimerThread timers;
  private final Duration linger;
  private final Map<UdpEndpoint, Loop.Timer> idle = new HashMap<>();
  private final Set<LeasedSocket> leased = ConcurrentHashMap.newKeySet();
  private boolean stopped;

  public UdpSocketPool(SelectorThread selectorThread, TimerThread timers, Duration linger) {
    this.selectorThread = selectorThread;
    this.timers = timers;
    this.linger = linger;
  }

  public UdpSocket borrow(
      Object borrower, InetSocketAddress address, boolean broadcasts, Runnable wake)
      throws IOException {
    if (closeConflicting(address, broadcasts)) {
      awaitClosing();
    }
    synchronized (this) {
      if (stopped) {
        throw new IOException("the transport has stopped");
      }
      UdpEndpoint endpoint =
          idle.keySet().stream()
              .filter(each -> each.is(address, broadcasts))
              .findAny()
              .orElse(null);
      if (endpoint == null) {
        endpoint =
            new UdpEndpoint(address, broadcasts, selectorThread, LocalAddressChannels::ofHost);
        // This may start the selector thread, which must not keep the borrower's classes loaded.
        timers.add(this, 0, endpoint::listen);
      } else {
        claim(endpoint);
      }
      endpoint.lendTo(wake);
      LeasedSocket socket = new LeasedSocket(borrower, endpoint);
      leased.add(socket);
      return socket;
    }
  }

  public void takeBackFrom(Object borrower) {
    leased.stream().filter(socket -> socket.borrower.equals(borrower)).forEach(LeasedSocket::close);
  }

  public synchronized void stop() {
    stopped = true;
    leased.forEach(LeasedSocket::close);
    List.copyOf(idle.keySet()).forEach(this::discard);
  }

  /** Closes the idle sockets that would block this address. True if there were any. */
  private synchronized boolean closeConflicting(InetSocketAddress address, boolean broadcasts) {
    List<UdpEndpoint> conflicting =
        idle.keySet().stream()
            .filter(each -> each.conflictsWith(address) && !each.is(address, broadcasts))
            .toList();
    conflicting.forEach(this::discard);
    return !conflicting.isEmpty();
  }

  private void awaitClosing() throws IOException {
    CountDownLatch closed = new CountDownLatch(1);
    selectorThread.afterClosing(closed::countDown);
    try {
      if (!closed.await(5, TimeUnit.SECONDS)) {
        throw new IOException("the previous socket on this address has not closed yet");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }

  private synchronized void keep(UdpEndpoint endpoint) {
    endpoint.giveBack();
    if (stopped || endpoint.failed()) {
      endpoint.close();
    } else {
      idle.put(endpoint, timers.add(this, linger.toNanos(), () -> discard(endpoint)));
    }
  }

  private synchronized void discard(UdpEndpoint endpoint) {
    if (claim(endpoint)) {
      endpoint.close();
    }
  }

  private boolean claim(UdpEndpoint endpoint) {
    Loop.Timer timer = idle.remove(endpoint);
    if (timer != null) {
      timer.cancel();
    }
    return timer != null;
  }

  private final class LeasedSocket implements UdpSocket {
    private final Object borrower;
    private final UdpEndpoint endpoint;

    LeasedSocket(Object borrower, UdpEndpoint endpoint) {
      this.borrower = borrower;
      this.endpoint = endpoint;
    }

    @Override
    public Optional<Datagram> take() throws IOException {
      return held().take();
    }

    @Override
    public boolean send(InetSocketAddress to, byte[] datagram) throws IOException {
      return held().send(to, datagram);
    }

    @Override
    public boolean reply(Datagram request, byte[] datagram) throws IOException {
      return held().reply(request, datagram);
    }

    @Override
    public long lost() {
      return endpoint.lost();
    }

    @Override
    public void close() {
      if (leased.remove(this)) {
        keep(endpoint);
      }
    }

    private UdpEndpoint held() throws ClosedChannelException {
      if (!leased.contains(this)) {
        throw new ClosedChannelException();
      }
      return endpoint;
    }
  }
}
