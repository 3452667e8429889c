package io.ferrule.bacnet.server;

import io.ferrule.api.event.Changes;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.service.Counters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjLongConsumer;

/** Hands what the link and the bus bring over to the server's loop, within fixed limits. */
final class Inbox implements DataLink.Listener {
  static final int MOST_WAITING = 1024;

  /** By then every client has given up. */
  private static final long TOO_OLD = Duration.ofSeconds(10).toNanos();

  private record Waiting(Arrival arrival, long since) {}

  private final Loop loop;
  private final Counters counters;
  private final Runnable drain;
  private final BlockingQueue<Waiting> arrivals = new ArrayBlockingQueue<>(MOST_WAITING);
  private final Set<String> points = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean devicesChanged = new AtomicBoolean();
  private final AtomicBoolean linkUp = new AtomicBoolean();
  private final AtomicBoolean called = new AtomicBoolean();

  /**
   * Starts empty.
   *
   * @param drain run on the loop when something new waits
   */
  Inbox(Loop loop, Counters counters, Runnable drain) {
    this.loop = loop;
    this.counters = counters;
    this.drain = drain;
  }

  @Override
  public void up() {
    linkUp.set(true);
    call();
  }

  @Override
  public void received(Arrival arrival) {
    if (!arrivals.offer(new Waiting(arrival, loop.now() - arrival.age().toNanos()))) {
      counters.count(Counters.Counter.DROPPED);
    }
    call();
  }

  void changed(Changes changes) {
    points.addAll(changes.points().keySet());
    if (!changes.devices().isEmpty()) {
      devicesChanged.set(true);
    }
    call();
  }

  /** Takes only those that wait now, so that a flood cannot keep the loop from its timers. */
  void takeArrivals(ObjLongConsumer<Arrival> receiver) {
    for (int left = arrivals.size(); left > 0; left--) {
      Waiting next = arrivals.remove();
      if (loop.now() - next.since < TOO_OLD) {
        receiver.accept(next.arrival, next.since);
      } else {
        counters.count(Counters.Counter.DROPPED);
      }
    }
  }

  List<String> takePoints() {
    List<String> taken = new ArrayList<>(points);
    taken.forEach(points::remove);
    return taken;
  }

  boolean takeDevicesChanged() {
    return devicesChanged.getAndSet(false);
  }

  boolean takeLinkUp() {
    return linkUp.getAndSet(false);
  }

  private void call() {
    if (!called.getAndSet(true)) {
      loop.execute(
          () -> {
            called.set(false);
            drain.run();
          });
    }
  }
}
