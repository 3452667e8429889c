package io.ferrule.transport.net;

import io.ferrule.transport.loop.TransportThreads;
import io.ferrule.transport.port.PortLink;
import io.ferrule.transport.settings.IpAddresses;
import io.ferrule.transport.settings.PortDevice;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Looks up host names in DNS, on its own threads, which end when idle. Thread-safe. */
public final class HostResolver {
  private static final int THREADS = 4;

  // Each port has at most one lookup in the queue.
  private final ThreadPoolExecutor pool;

  public HostResolver(TransportThreads threads) {
    pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            5,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> threads.make("dns", work),
            new ThreadPoolExecutor.DiscardPolicy());
    pool.allowCoreThreadTimeOut(true);
  }

  /**
   * Passes the host's addresses to {@code then} on the port's loop. If the lookup fails, marks the
   * link as down.
   */
  void resolve(PortLink link, Consumer<List<InetSocketAddress>> then) {
    if (IpAddresses.isNumeric(link.plan().device().location())) {
      // A numeric address needs no DNS, so it does not wait behind slow lookups.
      lookUp(link, then);
    } else {
      pool.execute(() -> lookUp(link, then));
    }
  }

  private static void lookUp(PortLink link, Consumer<List<InetSocketAddress>> then) {
    if (link.isStopped()) {
      return;
    }
    PortDevice device = link.plan().device();
    try {
      List<InetSocketAddress> found =
          Arrays.stream(InetAddress.getAllByName(device.location()))
              .map(address -> new InetSocketAddress(address, device.port()))
              .toList();
      link.scope.execute(() -> then.accept(found));
    } catch (UnknownHostException e) {
      String why = "cannot find " + device.location() + "; check the name, or give its address";
      link.scope.execute(() -> link.down(why));
    }
  }

  public void stop() {
    pool.shutdownNow();
  }
}
