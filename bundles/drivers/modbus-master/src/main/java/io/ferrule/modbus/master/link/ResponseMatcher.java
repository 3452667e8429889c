package io.ferrule.modbus.master.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The replies that one unit may still send. In RTU and ASCII a reply does not name its request, so
 * a late one could pass for that of another read of the same length. A unit answers in order: a
 * reply settles the oldest request that it fits, and all before that.
 */
public final class ResponseMatcher {
  private static final int MOST = 256;

  private final List<SentRequest> debts = new ArrayList<>();

  private long lastSentAt;

  /** A request, and until when a reply to it, or an exception, is reckoned with. */
  private record SentRequest(PreparedRequest query, long until, long refusableUntil) {}

  /** What a reply from the unit is to the request that was sent last. */
  public enum MatchResult {
    /** Its reply, or that to an earlier request that was just the same. */
    OURS,
    /** The reply to an earlier request, for all that can be told. */
    LATE,
    UNFIT
  }

  /** How many nanoseconds a read has to wait until no late reply can pass for its own. */
  public long delayBefore(PreparedRequest read, long now) {
    long rest = 0;
    int run = firstUsable(read);
    for (int i = 0; i < debts.size(); i++) {
      SentRequest debt = debts.get(i);
      if (debt.query().hasSameResponseHeader(read) && (i < run || !debt.query().sameAs(read))) {
        rest = Math.max(rest, debt.until() - now);
      }
    }
    return rest;
  }

  public void sent(PreparedRequest query, long now, Duration patience) {
    debts.removeIf(debt -> now - debt.until() >= 0);
    if (debts.size() == MOST) {
      debts.remove(0);
    }
    lastSentAt = now;
    long until = now + patience.toNanos();
    debts.add(new SentRequest(query, until, until));
  }

  public MatchResult match(byte[] reply) {
    int[] fitting = IntStream.range(0, debts.size()).filter(i -> fits(i, reply)).toArray();
    if (fitting.length == 0) {
      return MatchResult.UNFIT;
    }
    int oldest = fitting[0];
    int last = debts.size() - 1;
    PreparedRequest current = debts.get(last).query();
    boolean ours =
        oldest >= firstUsable(current)
            && IntStream.of(fitting).allMatch(i -> debts.get(i).query().sameAs(current));
    if (!ours && current.answeredBy(reply)) {
      debts.set(last, doubted(debts.get(last), debts.get(oldest), reply));
    }
    debts.subList(0, oldest + 1).clear();
    return ours ? MatchResult.OURS : MatchResult.LATE;
  }

  /** The oldest request whose reply may serve this one: none from before another write does. */
  private int firstUsable(PreparedRequest query) {
    for (int i = debts.size(); i > 0; i--) {
      PreparedRequest earlier = debts.get(i - 1).query();
      if (earlier.writes() && !earlier.sameAs(query)) {
        return i;
      }
    }
    return 0;
  }

  private boolean fits(int index, byte[] reply) {
    SentRequest debt = debts.get(index);
    return debt.query().answeredBy(reply)
        && (normal(reply) || lastSentAt - debt.refusableUntil() < 0);
  }

  /** An exception has the highest bit of its function code set. */
  private static boolean normal(byte[] reply) {
    return reply[0] > 0;
  }

  /**
   * The reply may have been the current request's after all, and that doubt must not renew itself
   * with every request. But data is reckoned with for its full time, as it could become a value.
   */
  private static SentRequest doubted(SentRequest current, SentRequest oldest, byte[] reply) {
    boolean confirmation = normal(reply) && current.query().writes();
    return new SentRequest(
        current.query(), confirmation ? oldest.until() : current.until(), oldest.refusableUntil());
  }

  /** A damaged reply has come, which can only be the last request's if no other was open. */
  public void damagedResponse() {
    if (debts.size() == 1) {
      debts.clear();
    }
  }

  /** How long any reply may still come. */
  long timeLeft(long now) {
    return debts.stream().mapToLong(debt -> debt.until() - now).reduce(0, Math::max);
  }
}
