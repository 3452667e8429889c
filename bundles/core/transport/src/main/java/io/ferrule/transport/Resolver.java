package io.ferrule.transport;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Looks up host names on threads of its own, which come and go. Thread-safe. */
final class Resolver {
  private static final int THREADS = 4;

  // Each port has at most one lookup in the queue.
  private final ThreadPoolExecutor pool;

  Resolver(Threads threads) {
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

  /** Hands the link's addresses to it on its loop, or takes it down. */
  void resolve(Link link, Consumer<List<InetSocketAddress>> then) {
    if (Addresses.isNumeric(link.plan().device().place())) {
      // No name server is asked, so it need not wait behind those that are.
      lookUp(link, then);
    } else {
      pool.execute(() -> lookUp(link, then));
    }
  }

  private static void lookUp(Link link, Consumer<List<InetSocketAddress>> then) {
    if (link.isStopped()) {
      return;
    }
    Device device = link.plan().device();
    try {
      List<InetSocketAddress> found =
          Arrays.stream(InetAddress.getAllByName(device.place()))
              .map(address -> new InetSocketAddress(address, device.port()))
              .toList();
      link.scope.execute(() -> then.accept(found));
    } catch (UnknownHostException e) {
      String why = "cannot find " + device.place() + "; check the name, or give its address";
      link.scope.execute(() -> link.down(why));
    }
  }

  void stop() {
    pool.shutdownNow();
  }
}
