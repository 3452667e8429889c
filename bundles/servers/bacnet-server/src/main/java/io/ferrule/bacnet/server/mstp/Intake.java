package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** Passes messages on to the server until that stops, and then keeps them for the next one. */
final class Intake {
  /** With a full outbox, these still fit in a port's note. */
  static final int MOST_KEPT = 48;

  /** A message that no server has seen. */
  record Kept(int source, boolean broadcast, Octets npdu, long arrivedAt) {
    Arrival toArrival(long now) {
      return new Arrival(
          Octets.of((byte) source), broadcast, npdu, Duration.ofNanos(now - arrivedAt));
    }
  }

  private final LongSupplier clock;
  private final Runnable dropped;
  private final List<Kept> kept = new ArrayList<>();
  private boolean paused;

  Intake(LongSupplier clock, Runnable dropped) {
    this.clock = clock;
    this.dropped = dropped;
  }

  /** Once this returns, the server is given nothing more. */
  synchronized void pause() {
    paused = true;
  }

  synchronized List<Kept> kept() {
    return List.copyOf(kept);
  }

  DataLink.Listener before(DataLink.Listener server) {
    return new DataLink.Listener() {
      @Override
      public void up() {
        server.up();
      }

      @Override
      public void received(Arrival arrival) {
        take(arrival, clock.getAsLong() - arrival.age().toNanos(), server);
      }
    };
  }

  private synchronized void take(Arrival arrival, long arrivedAt, DataLink.Listener server) {
    if (!paused) {
      server.received(arrival);
    } else if (kept.size() < MOST_KEPT) {
      kept.add(new Kept(arrival.source().at(0), arrival.broadcast(), arrival.npdu(), arrivedAt));
    } else {
      dropped.run();
    }
  }
}
