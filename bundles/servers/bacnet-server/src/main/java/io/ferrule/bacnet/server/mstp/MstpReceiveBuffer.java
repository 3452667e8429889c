package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** Passes messages on to the server until that stops, and then keeps them for the next one. */
final class MstpReceiveBuffer {
  /** With a full send queue, this many still fit in a port's note. */
  static final int MAX_BUFFERED = 48;

  /** A received message that has not been passed to any server. */
  record BufferedNpdu(int source, boolean broadcast, Octets npdu, long arrivedAt) {
    ReceivedNpdu toArrival(long now) {
      return new ReceivedNpdu(
          Octets.of((byte) source), broadcast, npdu, Duration.ofNanos(now - arrivedAt));
    }
  }

  private final LongSupplier clock;
  private final Runnable dropped;
  private final List<BufferedNpdu> buffered = new ArrayList<>();
  private boolean paused;

  MstpReceiveBuffer(LongSupplier clock, Runnable dropped) {
    this.clock = clock;
    this.dropped = dropped;
  }

  /** Once this returns, the server is given nothing more. */
  synchronized void pause() {
    paused = true;
  }

  synchronized List<BufferedNpdu> buffered() {
    return List.copyOf(buffered);
  }

  DataLink.LinkListener wrap(DataLink.LinkListener server) {
    return new DataLink.LinkListener() {
      @Override
      public void up() {
        server.up();
      }

      @Override
      public void received(ReceivedNpdu received) {
        take(received, clock.getAsLong() - received.age().toNanos(), server);
      }
    };
  }

  private synchronized void take(
      ReceivedNpdu received, long arrivedAt, DataLink.LinkListener server) {
    if (!paused) {
      server.received(received);
    } else if (buffered.size() < MAX_BUFFERED) {
      buffered.add(
          new BufferedNpdu(
              received.source().at(0), received.broadcast(), received.npdu(), arrivedAt));
    } else {
      dropped.run();
    }
  }
}
