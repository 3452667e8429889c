package io.ferrule.config;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what is new in each report, and nothing twice. */
final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);

  private Set<String> said = new HashSet<>();
  private Map<Id, Standing> states = Map.of();
  private Map<Id, LastGood> applied;

  Journal(Map<Id, LastGood> stored) {
    this.applied = stored;
  }

  /**
   * Logs a report.
   *
   * @param calm whether the kinds have stopped coming and going. Until then a PID may only seem
   *     unknown, and a problem only seem mended.
   */
  void record(Report report, Map<Id, LastGood> good, boolean calm) {
    Set<String> current = new HashSet<>();
    Map<Id, Standing> newStates = new HashMap<>();
    say(report.notices(), current);
    if (calm) {
      say(report.unknown(), current);
    }
    for (Report.Row row : report.rows()) {
      Standing before = states.getOrDefault(row.id(), Standing.NO_KIND);
      newStates.put(row.id(), row.kind() == null ? before : row.state());
      if (row.kind() != null) {
        LastGood now = good.get(row.id());
        boolean changed = now != null && !now.equals(applied.get(row.id()));
        conclude(row, before, say(row.problems(), current), changed);
      }
    }
    applied.keySet().stream()
        .filter(id -> !good.containsKey(id))
        .forEach(id -> LOG.info("{}: removed", id.fileName()));
    if (!calm) {
      current.addAll(said);
    }
    said = current;
    states = newStates;
    applied = good;
  }

  private static void conclude(Report.Row row, Standing before, boolean news, boolean changed) {
    String file = Words.printable(row.id().fileName());
    boolean wasRefused = before == Standing.LAST_GOOD || before == Standing.REFUSED;
    if (row.state() == Standing.RUNNING) {
      if (changed || wasRefused) {
        LOG.info("{}: applied", file);
      }
    } else if (news || before != row.state()) {
      LOG.warn(
          "{}: refused; {}",
          file,
          row.runs() ? "the last good configuration runs instead" : "it does not run");
    }
  }

  /** Returns whether there was a new error among them. */
  private boolean say(List<Problem> problems, Set<String> current) {
    boolean newError = false;
    for (Problem problem : problems) {
      String text = problem.toString();
      if (current.add(text) && !said.contains(text)) {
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
