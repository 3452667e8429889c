package io.ferrule.bacnet.server.mstp;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The frames that wait for the token. Thread-safe. */
final class Outbox {
  static final int MOST_FRAMES = 64;

  /** By then every client has given up. */
  private static final long LONGEST_WAIT = Duration.ofSeconds(10).toNanos();

  /** A frame, when it began to wait, and the request that it answers, if any. */
  record Waiting(Frame frame, long since, @Nullable Ticket ticket) {}

  private final LongSupplier clock;
  private final Runnable dropped;
  private final Deque<Waiting> queue = new ArrayDeque<>();

  Outbox(LongSupplier clock, Runnable dropped) {
    this.clock = clock;
    this.dropped = dropped;
  }

  void add(Frame frame) {
    add(new Waiting(frame, clock.getAsLong(), null));
  }

  void add(Waiting waiting) {
    long now = clock.getAsLong();
    synchronized (this) {
      expire(now);
      if (queue.size() < MOST_FRAMES) {
        queue.add(waiting);
      } else {
        dropped.run();
      }
    }
  }

  @Nullable Frame poll() {
    long now = clock.getAsLong();
    synchronized (this) {
      expire(now);
      return queue.isEmpty() ? null : queue.remove().frame();
    }
  }

  /**
   * Takes out the reply that waits in this ticket's transaction, and gives it if it answers the
   * same request. If not, its client has given up, and would take it for the answer to the new one.
   */
  @Nullable Waiting claim(Ticket ticket) {
    long now = clock.getAsLong();
    synchronized (this) {
      expire(now);
      Waiting same =
          queue.stream().filter(each -> ticket.equals(each.ticket())).findAny().orElse(null);
      queue.removeIf(
          each -> each.ticket != null && each.ticket.transaction() == ticket.transaction());
      return same;
    }
  }

  synchronized int size() {
    return queue.size();
  }

  synchronized List<Waiting> contents() {
    return List.copyOf(queue);
  }

  private void expire(long now) {
    while (!queue.isEmpty() && now - queue.element().since() >= LONGEST_WAIT) {
      queue.remove();
      dropped.run();
    }
  }
}
