package io.ferrule.bacnet.server.mstp;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The frames that wait for the token. Thread-safe. */
final class MstpSendQueue {
  static final int MAX_FRAMES = 64;

  /** Older frames are dropped, because their clients have timed out. */
  private static final long LONGEST_WAIT = Duration.ofSeconds(10).toNanos();

  /** A frame, when it began to wait, and the request that it answers, if any. */
  record QueuedFrame(MstpFrame frame, long since, @Nullable RequestFingerprint fingerprint) {}

  private final LongSupplier clock;
  private final Runnable dropped;
  private final Deque<QueuedFrame> queue = new ArrayDeque<>();

  MstpSendQueue(LongSupplier clock, Runnable dropped) {
    this.clock = clock;
    this.dropped = dropped;
  }

  void add(MstpFrame frame) {
    add(new QueuedFrame(frame, clock.getAsLong(), null));
  }

  void add(QueuedFrame waiting) {
    long now = clock.getAsLong();
    synchronized (this) {
      expire(now);
      if (queue.size() < MAX_FRAMES) {
        queue.add(waiting);
      } else {
        dropped.run();
      }
    }
  }

  @Nullable MstpFrame poll() {
    long now = clock.getAsLong();
    synchronized (this) {
      expire(now);
      return queue.isEmpty() ? null : queue.remove().frame();
    }
  }

  /**
   * Removes any queued reply of this transaction, and returns it if it answers the same request. A
   * reply to a different request is dropped: its client has reused the invoke id, and would take it
   * for the new answer.
   */
  @Nullable QueuedFrame takeReply(RequestFingerprint fingerprint) {
    long now = clock.getAsLong();
    synchronized (this) {
      expire(now);
      QueuedFrame same =
          queue.stream()
              .filter(each -> fingerprint.equals(each.fingerprint()))
              .findAny()
              .orElse(null);
      queue.removeIf(
          each ->
              each.fingerprint != null
                  && each.fingerprint.transaction() == fingerprint.transaction());
      return same;
    }
  }

  synchronized int size() {
    return queue.size();
  }

  synchronized List<QueuedFrame> contents() {
    return List.copyOf(queue);
  }

  private void expire(long now) {
    while (!queue.isEmpty() && now - queue.element().since() >= LONGEST_WAIT) {
      queue.remove();
      dropped.run();
    }
  }
}
