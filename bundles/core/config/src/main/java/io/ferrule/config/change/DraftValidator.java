package io.ferrule.config.change;

import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Collision;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.plan.ConfigPlanner;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Validates a draft by planning it exactly as the gateway would, and builds its preview. */
public final class DraftValidator {
  private final HomeFolders home;
  private final FileEdits edits;
  private final Set<Problem> problems = new LinkedHashSet<>();
  private final List<Collision> collisions;
  private final Preview preview;

  public DraftValidator(
      HomeFolders home, PlanReport current, ConfigDraft draft, List<KindHandle> kinds) {
    this.home = home;
    this.edits = draft.edits();
    this.collisions = new ArrayList<>(draft.collisions());
    problems.addAll(draft.problems());
    ConfigPlanner planner = new ConfigPlanner(home, current.lastGood());
    PlanReport before = planner.planAndReport(current.snapshot(), kinds);
    PlanReport after = planner.planAndReport(draft.snapshot(), kinds);
    Set<Problem> old = new HashSet<>();
    before.rows().forEach(row -> old.addAll(row.problems()));
    after.rows().forEach(row -> checkInstance(row, old));
    edits.tables().forEach((name, content) -> checkTable(name, content.isPresent(), after));
    preview =
        new Preview(
            ReportDiff.between(before, after, edits),
            collisions,
            List.copyOf(problems),
            current.snapshot().digest());
  }

  public Preview preview() {
    return preview;
  }

  public FileEdits edits() {
    return edits;
  }

  /**
   * An existing error in a file that is not changed does not refuse the change. Otherwise, if a
   * device had both a bad .cfg file and a bad table, neither could be fixed.
   */
  private void checkInstance(PlanReport.InstanceReport row, Set<Problem> old) {
    Set<String> written = new HashSet<>();
    if (edits.cfgs().containsKey(row.id())) {
      written.add(row.source().place());
    }
    row.tables().stream()
        .filter(edits.tables()::containsKey)
        .map(home::showTable)
        .forEach(written::add);
    Optional<Problem> conflict = row.conflict().map(each -> each.asProblem(row.source()));
    for (Problem problem : row.problems()) {
      if (old.contains(problem) && !written.contains(problem.file())) {
        if (!written.isEmpty()) {
          String still = problem.severity() == Severity.ERROR ? "still refused: " : "";
          problems.add(
              new Problem(
                  Severity.WARNING, problem.file(), problem.line(), still + problem.message()));
        }
      } else if (conflict.equals(Optional.of(problem))) {
        collisions.add(
            new Collision(row.conflict().orElseThrow().over(), row.subject(), problem.message()));
      } else {
        problems.add(problem);
      }
    }
  }

  private void checkTable(String name, boolean saved, PlanReport after) {
    List<PlanReport.InstanceReport> users =
        after.rows().stream()
            .filter(
                row ->
                    row.tables().contains(name)
                        || (!saved && row.source().keys().map().containsValue(name)))
            .toList();
    if (!saved && !users.isEmpty()) {
      String message = "it is used by " + users.get(0).subject() + "; change or delete that first";
      problems.add(new Problem(Severity.ERROR, home.showTable(name), 0, message));
    } else if (saved
        && users.stream().noneMatch(row -> row.kind() != null && row.source().isReadable())) {
      String message = "not checked, since no device or server uses it yet";
      problems.add(new Problem(Severity.WARNING, home.showTable(name), 0, message));
    }
  }
}
