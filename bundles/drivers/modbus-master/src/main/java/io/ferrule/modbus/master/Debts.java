package io.ferrule.modbus.master;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The replies that one unit may still send. In RTU and ASCII a reply does not name its request, so
 * a late one could pass for that of another read of the same length. A unit answers in order: a
 * reply settles the oldest request that it fits, and all before that.
 */
final class Debts {
  private static final int MOST = 256;

  private final List<Debt> debts = new ArrayList<>();

  private long askedAt;

  /** A request, and until when a reply to it, or an exception, is reckoned with. */
  private record Debt(Query query, long until, long refusableUntil) {}

  /** What a reply from the unit is to the request that was sent last. */
  enum Verdict {
    /** Its reply, or that to an earlier request that was just the same. */
    OURS,
    /** The reply to an earlier request, for all that can be told. */
    LATE,
    UNFIT
  }

  /** How many nanoseconds a read has to wait until no late reply can pass for its own. */
  long restBefore(Query read, long now) {
    long rest = 0;
    int run = firstServing(read);
    for (int i = 0; i < debts.size(); i++) {
      Debt debt = debts.get(i);
      if (debt.query().resembles(read) && (i < run || !debt.query().sameAs(read))) {
        rest = Math.max(rest, debt.until() - now);
      }
    }
    return rest;
  }

  void asked(Query query, long now, Duration patience) {
    debts.removeIf(debt -> now - debt.until() >= 0);
    if (debts.size() == MOST) {
      debts.remove(0);
    }
    askedAt = now;
    long until = now + patience.toNanos();
    debts.add(new Debt(query, until, until));
  }

  Verdict settle(byte[] reply) {
    int[] fitting = IntStream.range(0, debts.size()).filter(i -> fits(i, reply)).toArray();
    if (fitting.length == 0) {
      return Verdict.UNFIT;
    }
    int oldest = fitting[0];
    int last = debts.size() - 1;
    Query current = debts.get(last).query();
    boolean ours =
        oldest >= firstServing(current)
            && IntStream.of(fitting).allMatch(i -> debts.get(i).query().sameAs(current));
    if (!ours && current.answeredBy(reply)) {
      debts.set(last, doubted(debts.get(last), debts.get(oldest), reply));
    }
    debts.subList(0, oldest + 1).clear();
    return ours ? Verdict.OURS : Verdict.LATE;
  }

  /** The oldest request whose reply may serve this one: none from before another write does. */
  private int firstServing(Query query) {
    for (int i = debts.size(); i > 0; i--) {
      Query earlier = debts.get(i - 1).query();
      if (earlier.writes() && !earlier.sameAs(query)) {
        return i;
      }
    }
    return 0;
  }

  private boolean fits(int index, byte[] reply) {
    Debt debt = debts.get(index);
    return debt.query().answeredBy(reply) && (normal(reply) || askedAt - debt.refusableUntil() < 0);
  }

  /** An exception has the highest bit of its function code set. */
  private static boolean normal(byte[] reply) {
    return reply[0] > 0;
  }

  /**
   * The reply may have been the current request's after all, and that doubt must not renew itself
   * with every request. But data is reckoned with for its full time, as it could become a value.
   */
  private static Debt doubted(Debt current, Debt oldest, byte[] reply) {
    boolean confirmation = normal(reply) && current.query().writes();
    return new Debt(
        current.query(), confirmation ? oldest.until() : current.until(), oldest.refusableUntil());
  }

  /** A damaged reply has come, which can only be the last request's if no other was open. */
  void settleDamaged() {
    if (debts.size() == 1) {
      debts.clear();
    }
  }

  /** How long any reply may still come. */
  long openFor(long now) {
    return debts.stream().mapToLong(debt -> debt.until() - now).reduce(0, Math::max);
  }
}
