package io.ferrule.config.command;

import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.run.KindRunner;
import io.ferrule.config.run.KindSupervisor;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongUnaryOperator;
import java.util.spi.ToolProvider;

/**
 * The {@code settled} command: waits for the kinds to run again after a bundle update, and reports
 * whether everything that ran before still runs.
 */
public final class SettledCommand implements ToolProvider {
  private static final long POLL_NANOS = Duration.ofMillis(5).toNanos();

  /** A bundle is stopped, and with it those that need its services, just before it is updated. */
  private static final long STOPPING_MILLIS = 2000;

  private final KindSupervisor supervisor;
  private final LongUnaryOperator updatedAt;
  private final Duration timeout;

  /** {@code updatedAt} gives the time on the wall clock at which a bundle was last updated. */
  public SettledCommand(KindSupervisor supervisor, LongUnaryOperator updatedAt, Duration timeout) {
    this.supervisor = supervisor;
    this.updatedAt = updatedAt;
    this.timeout = timeout;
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
    long end = System.nanoTime() + timeout.toNanos();
    CheckResult verdict = check(bundle, since);
    while (verdict.failures.isEmpty()
        && !verdict.awaited.isEmpty()
        && System.nanoTime() - end < 0
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(POLL_NANOS);
      verdict = check(bundle, since);
    }
    List<String> causes = verdict.failures.isEmpty() ? verdict.awaited : verdict.failures;
    causes.stream().distinct().forEach(err::println);
    err.flush();
    return causes.isEmpty() ? 0 : 1;
  }

  private CheckResult check(long bundle, long since) {
    CheckResult verdict = new CheckResult(new ArrayList<>(), new ArrayList<>());
    List<KindRunner> runners = supervisor.runners();
    PlanReport report = supervisor.report().orElse(null);
    if (report == null || !report.kinds().equals(runners.stream().map(KindRunner::kind).toList())) {
      verdict.awaited.add("the configuration has not been checked in time");
      return verdict;
    }
    for (KindRunner runner : runners) {
      if (runner.kind().isTouchedBy(bundle, since)) {
        if (!runner.isDone()) {
          verdict.awaited.add(runner.kind().pid() + " has not started in time");
        } else if (!runner.failure().isEmpty()) {
          verdict.failures.add(runner.failure());
        }
      }
    }
    report.rows().forEach(row -> check(row, bundle, since, verdict));
    return verdict;
  }

  private static void check(
      PlanReport.InstanceReport row, long bundle, long since, CheckResult verdict) {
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

  /** The failures so far, and the things still awaited, which become failures at the timeout. */
  private record CheckResult(List<String> failures, List<String> awaited) {}
}
