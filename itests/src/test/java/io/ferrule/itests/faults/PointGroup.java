package io.ferrule.itests.faults;

import io.ferrule.itests.faults.SoakStatistics.Violation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * Three points that a device sends in one reply, and the check of what is served for them. They get
 * new random values at each tick, each a whole number that a float holds exactly.
 */
final class PointGroup {
  static final int SIZE = 3;
  static final Duration TICK = Duration.ofMillis(250);

  /** The points turn stale long before; the rest allows for a busy machine. */
  static final Duration OLDEST = Duration.ofSeconds(20);

  private static final int REMEMBERED = 1000;

  final List<String> points;
  private final int bits;
  private final SplittableRandom random;
  private final LongSupplier clock;
  private final SoakStatistics statistics;
  private final Deque<SentValues> newestFirst = new ArrayDeque<>();
  private final Map<String, Long> lastServed = new HashMap<>();

  private static final class SentValues {
    final long at;
    final float[] values = new float[SIZE];
    boolean piecemeal;

    SentValues(long at) {
      this.at = at;
    }
  }

  PointGroup(
      List<String> points, int bits, long seed, LongSupplier clock, SoakStatistics statistics) {
    this.points = points;
    this.bits = bits;
    this.random = new SplittableRandom(seed);
    this.clock = clock;
    this.statistics = statistics;
  }

  /**
   * The true values, for a reply.
   *
   * @param whole whether the reply holds all three; if not, no server can show them at one instant
   */
  synchronized float[] valuesForReply(boolean whole) {
    long now = clock.getAsLong();
    if (newestFirst.isEmpty() || now - newestFirst.getFirst().at >= TICK.toNanos()) {
      SentValues fresh = new SentValues(now);
      for (int i = 0; i < SIZE; i++) {
        fresh.values[i] = random.nextInt(1, 1 << bits);
      }
      newestFirst.addFirst(fresh);
      if (newestFirst.size() > REMEMBERED) {
        newestFirst.removeLast();
      }
    }
    newestFirst.getFirst().piecemeal |= !whole;
    return newestFirst.getFirst().values.clone();
  }

  /** Checks values that were served as good to a master that asked at {@code askedAt}. */
  synchronized boolean check(String master, long askedAt, float[] served) {
    SentValues source =
        newestFirst.stream().filter(g -> Arrays.equals(g.values, served)).findFirst().orElse(null);
    if (source == null) {
      return checkMixture(master, askedAt, served);
    }
    if (tooOld(source, askedAt)) {
      return fail(Violation.OLD, master, served);
    }
    Long before = lastServed.put(master, source.at);
    return before == null || source.at - before >= 0 || fail(Violation.OLD, master, served);
  }

  private boolean checkMixture(String master, long askedAt, float[] served) {
    List<SentValues> sources =
        IntStream.range(0, SIZE)
            .boxed()
            .flatMap(i -> newestFirst.stream().filter(g -> g.values[i] == served[i]).limit(1))
            .toList();
    if (sources.size() == SIZE && sources.stream().anyMatch(given -> given.piecemeal)) {
      return sources.stream().noneMatch(given -> tooOld(given, askedAt))
          || fail(Violation.OLD, master, served);
    }
    boolean ofTrueWords =
        IntStream.range(0, SIZE)
            .allMatch(i -> wasGiven(i, served[i], 0xFFFF0000) && wasGiven(i, served[i], 0xFFFF));
    return fail(ofTrueWords ? Violation.TORN : Violation.WRONG, master, served);
  }

  private boolean wasGiven(int point, float value, int mask) {
    int word = Float.floatToIntBits(value) & mask;
    return newestFirst.stream()
        .anyMatch(given -> (Float.floatToIntBits(given.values[point]) & mask) == word);
  }

  private static boolean tooOld(SentValues given, long askedAt) {
    return askedAt - given.at > OLDEST.toNanos();
  }

  private boolean fail(Violation violation, String master, float[] served) {
    List<String> latest =
        newestFirst.stream().limit(3).map(g -> Arrays.toString(g.values)).toList();
    statistics.violation(
        violation,
        "%s got %s for %s; the latest were %s"
            .formatted(master, Arrays.toString(served), points, latest));
    return false;
  }

  @Override
  public String toString() {
    return points.get(0);
  }
}
