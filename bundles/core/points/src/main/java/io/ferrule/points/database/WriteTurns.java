package io.ferrule.points.database;

import io.ferrule.api.event.WriteRules.Spacing;
import io.ferrule.api.point.WriteResult;
import io.ferrule.points.state.PointState;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the time between writes that a row asks for. A write that comes too soon is refused or, on
 * a row that sends the latest value, is kept from its driver until its turn.
 */
final class WriteTurns {
  static final String REPLACED = "a newer value took its place while it waited for its turn";

  private final Collection<WriteJob> running;
  private final MessageOutbox outbox;
  private final Set<WriteJob> waiting = new LinkedHashSet<>();

  /** {@code running} is a live view of the jobs that have begun a batch, oldest first. */
  WriteTurns(Collection<WriteJob> running, MessageOutbox outbox) {
    this.running = running;
    this.outbox = outbox;
  }

  /** How long a write to these points may have to wait for its turn. */
  static Duration longestWait(List<PointState> points) {
    return points.stream()
        .map(WriteTurns::spacing)
        .filter(Objects::nonNull)
        .filter(Spacing::latest)
        .map(Spacing::least)
        .max(Comparator.naturalOrder())
        .orElse(Duration.ZERO);
  }

  static boolean sendsLatest(PointState point) {
    Spacing spacing = spacing(point);
    return spacing != null && spacing.latest();
  }

  /** Refuses the values if any one comes too soon and cannot wait. A release is never too soon. */
  void check(List<CheckedWrite> writes, long now) throws WriteRefusedException {
    Set<PointState> seen = new HashSet<>();
    for (CheckedWrite write : writes) {
      PointState point = write.point();
      Spacing spacing = spacing(point);
      if (spacing == null || write.value() == null) {
        continue;
      }
      boolean twice = !seen.add(point);
      if (twice || (!spacing.latest() && (untilTurn(write, now) > 0 || isBeingWritten(point)))) {
        throw new WriteRefusedException(
            WriteResult.Outcome.BUSY,
            "%s was written too recently; its write column allows one write every %s s"
                .formatted(
                    point.fullName(),
                    BigDecimal.valueOf(spacing.least().toMillis(), 3)
                        .stripTrailingZeros()
                        .toPlainString()));
      }
    }
  }

  /** Sends the job's batch to its driver, or leaves that to {@link #sendDue}. */
  void begin(WriteJob job) {
    if (waiting.isEmpty() && job.batch().stream().noneMatch(write -> sendsLatest(write.point()))) {
      outbox.send(job.request());
    } else {
      waiting.add(job);
    }
  }

  boolean isWaiting(WriteJob job) {
    return waiting.contains(job);
  }

  /** False for a job that only waits behind another, and has no row that sends the latest value. */
  boolean waitsForOwnTurn(WriteJob job) {
    return isWaiting(job) && job.batch().stream().anyMatch(write -> sendsLatest(write.point()));
  }

  /** The waiting jobs that set nothing but these points, one of which sends the latest value. */
  List<WriteJob> replaceableBy(List<PointState> points) {
    Set<PointState> newer = waiting.isEmpty() ? Set.of() : Set.copyOf(points);
    return waiting.stream()
        .filter(job -> !job.ended() && job.nothingSent())
        .filter(job -> job.remaining().stream().allMatch(write -> newer.contains(write.point())))
        .filter(job -> job.remaining().stream().anyMatch(write -> sendsLatest(write.point())))
        .toList();
  }

  /**
   * Sends the jobs whose turn has come, and gives the time until the next one's. The writes to one
   * point keep their order.
   */
  long sendDue(long now) {
    waiting.removeIf(WriteJob::ended);
    long next = Long.MAX_VALUE;
    if (waiting.isEmpty()) {
      return next;
    }
    Set<PointState> ahead = new HashSet<>();
    Set<PointState> waitingAhead = new HashSet<>();
    for (WriteJob job : running) {
      List<PointState> points = job.batch().stream().map(CheckedWrite::point).toList();
      if (waiting.contains(job)) {
        boolean behind =
            points.stream()
                .anyMatch(point -> (sendsLatest(point) ? ahead : waitingAhead).contains(point));
        long left =
            job.batch().stream()
                .filter(write -> sendsLatest(write.point()))
                .mapToLong(write -> untilTurn(write, now))
                .max()
                .orElse(0);
        if (behind || left > 0) {
          job.defer();
          waitingAhead.addAll(points);
          next = left > 0 ? Math.min(next, left) : next;
        } else {
          waiting.remove(job);
          outbox.send(job.request());
        }
      }
      ahead.addAll(points);
    }
    return next;
  }

  private boolean isBeingWritten(PointState point) {
    return running.stream()
        .flatMap(job -> job.remaining().stream())
        .anyMatch(write -> write.point() == point);
  }

  private static long untilTurn(CheckedWrite write, long now) {
    PointState point = write.point();
    return write.value() == null ? 0 : point.device().writeRules().untilTurn(point.name(), now);
  }

  private static @Nullable Spacing spacing(PointState point) {
    return point.device().writeRules().spacing(point.name());
  }
}
