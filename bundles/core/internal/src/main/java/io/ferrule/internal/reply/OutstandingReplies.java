package io.ferrule.internal.reply;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The requests whose replies may still arrive, oldest first, each until its own deadline. A driver
 * needs this when replies do not name their request, so that a late one could be taken for the
 * reply to another. Which reply fits which request is the protocol's rule, and is not decided here.
 *
 * <p>Times are nanoseconds of a monotonic clock, which may wrap. Not thread-safe.
 *
 * @param <R> what the driver remembers of a request
 */
public final class OutstandingReplies<R> {
  private final int limit;
  private final List<Entry<R>> entries = new ArrayList<>();

  /** A request, and the time from which its reply is not expected any more. */
  public record Entry<R>(R request, long deadline) {}

  /** Keeps at most this many requests; beyond that the oldest is forgotten. */
  public OutstandingReplies(int limit) {
    this.limit = limit;
  }

  public void add(R request, long deadline) {
    if (entries.size() == limit) {
      entries.remove(0);
    }
    entries.add(new Entry<>(request, deadline));
  }

  /** Forgets the requests whose deadline has come. No other method does that. */
  public void expire(long now) {
    entries.removeIf(entry -> now - entry.deadline() >= 0);
  }

  /** A read-only view, oldest first. */
  public List<Entry<R>> entries() {
    return Collections.unmodifiableList(entries);
  }

  /** The requests that pass a test, oldest first. */
  public List<R> matching(Predicate<R> test) {
    return entries.stream().map(Entry::request).filter(test).toList();
  }

  public boolean anyMatch(Predicate<R> test) {
    return entries.stream().map(Entry::request).anyMatch(test);
  }

  /** The nanoseconds until the last deadline; 0 if all have passed. */
  public long timeLeft(long now) {
    return entries.stream().mapToLong(entry -> entry.deadline() - now).reduce(0, Math::max);
  }

  /** A reply has come: removes the oldest request that passes the test, if there is one. */
  public void removeOldest(Predicate<R> test) {
    for (int i = 0; i < entries.size(); i++) {
      if (test.test(entries.get(i).request())) {
        entries.remove(i);
        return;
      }
    }
  }

  /**
   * A device that answers in order has answered the request at this index: removes that request and
   * all older ones.
   */
  public void removeThrough(int index) {
    entries.subList(0, index + 1).clear();
  }

  public void removeIf(Predicate<R> test) {
    entries.removeIf(entry -> test.test(entry.request()));
  }

  /** Replaces the request at this index, and its deadline. */
  public void set(int index, R request, long deadline) {
    entries.set(index, new Entry<>(request, deadline));
  }

  /** Changes what is remembered of each request. The deadlines stay. */
  public void replaceAll(UnaryOperator<R> change) {
    entries.replaceAll(entry -> new Entry<>(change.apply(entry.request()), entry.deadline()));
  }

  /** Lets the requests that pass a test expire at this time, unless they expire earlier. */
  public void shorten(Predicate<R> test, long deadline) {
    entries.replaceAll(
        entry ->
            test.test(entry.request()) && entry.deadline() - deadline > 0
                ? new Entry<>(entry.request(), deadline)
                : entry);
  }
}
