package io.ferrule.bacnet.server.lifecycle;

import io.ferrule.api.event.Changes;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.bacnet.server.network.ServerCounters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjLongConsumer;

/**
 * Passes received NPDUs and point changes from other threads to the server's loop, within fixed
 * limits.
 */
final class ServerInbox implements DataLink.LinkListener {
  static final int MAX_WAITING = 1024;

  /** Older NPDUs are dropped, because their clients have timed out. */
  private static final long TOO_OLD = Duration.ofSeconds(10).toNanos();

  private record QueuedNpdu(ReceivedNpdu received, long since) {}

  private final Loop loop;
  private final ServerCounters counters;
  private final Runnable drain;
  private final BlockingQueue<QueuedNpdu> queue = new ArrayBlockingQueue<>(MAX_WAITING);
  private final Set<String> points = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean devicesChanged = new AtomicBoolean();
  private final AtomicBoolean linkUp = new AtomicBoolean();
  private final AtomicBoolean drainScheduled = new AtomicBoolean();

  /**
   * Creates an empty inbox.
   *
   * @param drain run on the loop when something new waits
   */
  ServerInbox(Loop loop, ServerCounters counters, Runnable drain) {
    this.loop = loop;
    this.counters = counters;
    this.drain = drain;
  }

  @Override
  public void up() {
    linkUp.set(true);
    scheduleDrain();
  }

  @Override
  public void received(ReceivedNpdu received) {
    if (!queue.offer(new QueuedNpdu(received, loop.now() - received.age().toNanos()))) {
      counters.count(ServerCounters.Statistic.DROPPED);
    }
    scheduleDrain();
  }

  void changed(Changes changes) {
    points.addAll(changes.points().keySet());
    if (!changes.devices().isEmpty()) {
      devicesChanged.set(true);
    }
    scheduleDrain();
  }

  /**
   * Takes only the NPDUs that are already queued, so that a flood cannot delay the loop's timers.
   */
  void takeArrivals(ObjLongConsumer<ReceivedNpdu> receiver) {
    for (int left = queue.size(); left > 0; left--) {
      QueuedNpdu next = queue.remove();
      if (loop.now() - next.since < TOO_OLD) {
        receiver.accept(next.received, next.since);
      } else {
        counters.count(ServerCounters.Statistic.DROPPED);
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

  private void scheduleDrain() {
    if (!drainScheduled.getAndSet(true)) {
      loop.execute(
          () -> {
            drainScheduled.set(false);
            drain.run();
          });
    }
  }
}
