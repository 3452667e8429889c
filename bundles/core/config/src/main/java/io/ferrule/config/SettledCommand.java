package io.ferrule.config;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongUnaryOperator;
import java.util.spi.ToolProvider;

/**
 * Waits for the kinds to run again after a bundle was swapped, and says whether all is as before.
 */
final class SettledCommand implements ToolProvider {
  private static final long POLL_NANOS = Duration.ofMillis(5).toNanos();

  /** A bundle is stopped, and with it those that need its services, just before it is updated. */
  private static final long STOPPING_MILLIS = 2000;

  private final Supervisor supervisor;
  private final LongUnaryOperator updatedAt;
  private final Duration patience;

  /** {@code updatedAt} gives the time on the wall clock at which a bundle was last updated. */
  SettledCommand(Supervisor supervisor, LongUnaryOperator updatedAt, Duration patience) {
    this.supervisor = supervisor;
    this.updatedAt = updatedAt;
    this.patience = patience;
  }

  @Override
  public String name() {
    return "settled";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    if (args.length != 1 || !args[0].matches("[0-9]{1,18}")) {
      err.println("expected: settled BUNDLE_ID");
      err.flush();
      return 2;
    }
    long bundle = Long.parseLong(args[0]);
    long since = updatedAt.applyAsLong(bundle) - STOPPING_MILLIS;
    long end = System.nanoTime() + patience.toNanos();
    Verdict verdict = judge(bundle, since);
    while (verdict.failures.isEmpty()
        && !verdict.awaited.isEmpty()
        && System.nanoTime() - end < 0
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(POLL_NANOS);
      verdict = judge(bundle, since);
    }
    List<String> causes = verdict.failures.isEmpty() ? verdict.awaited : verdict.failures;
    causes.stream().distinct().forEach(err::println);
    err.flush();
    return causes.isEmpty() ? 0 : 1;
  }

  private Verdict judge(long bundle, long since) {
    Verdict verdict = new Verdict(new ArrayList<>(), new ArrayList<>());
    List<Runner> runners = supervisor.runners();
    Report report = supervisor.report().orElse(null);
    if (report == null || !report.kinds().equals(runners.stream().map(Runner::kind).toList())) {
      verdict.awaited.add("the configuration has not been checked in time");
      return verdict;
    }
    for (Runner runner : runners) {
      if (runner.kind().isTouchedBy(bundle, since)) {
        if (!runner.isDone()) {
          verdict.awaited.add(runner.kind().pid() + " has not started in time");
        } else if (!runner.failure().isEmpty()) {
          verdict.failures.add(runner.failure());
        }
      }
    }
    report.rows().forEach(row -> judge(row, bundle, since, verdict));
    return verdict;
  }

  private static void judge(Report.Row row, long bundle, long since, Verdict verdict) {
    KindHandle kind = row.kind();
    KindHandle before = row.ranUnder();
    boolean lost =
        !row.runs() && before != null && before.isClosed() && before.isTouchedBy(bundle, since);
    if (lost && kind == null) {
      verdict.awaited.add(
          row.id().fileName() + " ran before, but no bundle now offers " + row.id().pid());
    } else if (lost
        || (row.crashed() && kind != null && kind.isTouchedBy(bundle, Long.MAX_VALUE))) {
      verdict.failures.add(row.id().fileName() + (lost ? " ran before, but" : "") + " is refused:");
      row.errors().forEach(problem -> verdict.failures.add(problem.toString()));
    }
  }

  /** What has gone wrong, and what will have if it does not happen soon. */
  private record Verdict(List<String> failures, List<String> awaited) {}
}
