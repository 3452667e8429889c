package io.ferrule.points.database;

import io.ferrule.points.state.PointState;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The unfinished writes that their clients take for done, and that reads must therefore wait for.
 */
final class AcknowledgedWrites {
  private final WriteTurns turns;
  private final Set<WriteJob> jobs = new HashSet<>();

  AcknowledgedWrites(WriteTurns turns) {
    this.turns = turns;
  }

  /**
   * Whether a read of the point must wait for one of these. An offline point is not good anyway.
   */
  static boolean delay(PointState state, List<WriteJob> jobs) {
    return !jobs.isEmpty()
        && state.device().health().offlineReason() == null
        && jobs.stream().anyMatch(job -> job.mayChange(state));
  }

  void add(WriteJob job) {
    jobs.removeIf(WriteJob::ended);
    jobs.add(job);
  }

  /** Reads do not wait for a write that waits for its turn, which can take much longer. */
  List<WriteJob> current() {
    if (jobs.isEmpty()) {
      return List.of();
    }
    jobs.removeIf(WriteJob::ended);
    return jobs.stream().filter(job -> !turns.waitsForOwnTurn(job)).toList();
  }
}
