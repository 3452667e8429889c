package io.ferrule.config.run;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.plan.LastGoodConfig;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.MessageText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the problems and state changes in each report that have not been logged before. */
final class ReportLogger {
  private static final Logger LOG = LoggerFactory.getLogger(ReportLogger.class);

  private Set<String> logged = new HashSet<>();
  private Map<ConfigId, Standing> states = Map.of();
  private Map<ConfigId, LastGoodConfig> applied;

  ReportLogger(Map<ConfigId, LastGoodConfig> stored) {
    this.applied = stored;
  }

  /**
   * Logs a report.
   *
   * @param stable whether kinds have stopped being registered and unregistered. Until then, a PID
   *     may seem unknown, or a problem seem fixed, only because a bundle is not running yet.
   */
  void record(PlanReport report, Map<ConfigId, LastGoodConfig> good, boolean stable) {
    Set<String> current = new HashSet<>();
    Map<ConfigId, Standing> newStates = new HashMap<>();
    logProblems(report.notices(), current);
    if (stable) {
      logProblems(report.unknown(), current);
    }
    for (PlanReport.InstanceReport row : report.rows()) {
      Standing before = states.getOrDefault(row.id(), Standing.NO_KIND);
      newStates.put(row.id(), row.kind() == null ? before : row.state());
      if (row.kind() != null) {
        LastGoodConfig now = good.get(row.id());
        boolean changed = now != null && !now.equals(applied.get(row.id()));
        logOutcome(row, before, logProblems(row.problems(), current), changed);
      }
    }
    applied.keySet().stream()
        .filter(id -> !good.containsKey(id))
        .forEach(id -> LOG.info("{}: removed", id.fileName()));
    if (!stable) {
      current.addAll(logged);
    }
    logged = current;
    states = newStates;
    applied = good;
  }

  private static void logOutcome(
      PlanReport.InstanceReport row, Standing before, boolean newError, boolean changed) {
    String file = MessageText.printable(row.id().fileName());
    boolean wasRefused = before == Standing.LAST_GOOD || before == Standing.REFUSED;
    if (row.state() == Standing.RUNNING) {
      if (changed || wasRefused) {
        LOG.info("{}: applied{}", file, row.disabled() ? "; it is disabled" : "");
      }
    } else if (newError || before != row.state()) {
      LOG.warn(
          "{}: refused; {}",
          file,
          row.runs() ? "the last good configuration runs instead" : "it does not run");
    }
  }

  /** Returns whether there was a new error among them. */
  private boolean logProblems(List<Problem> problems, Set<String> current) {
    boolean newError = false;
    for (Problem problem : problems) {
      String text = problem.toString();
      if (current.add(text) && !logged.contains(text)) {
        if (problem.severity() == Severity.ERROR) {
          LOG.error("{}", text);
          newError = true;
        } else {
          LOG.warn("{}", text);
        }
      }
    }
    return newError;
  }
}
