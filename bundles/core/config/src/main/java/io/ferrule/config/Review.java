package io.ferrule.config;

import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Collision;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Judges a draft by planning it just as the gateway would. */
final class Review {
  private final Home home;
  private final Edits edits;
  private final Set<Problem> problems = new LinkedHashSet<>();
  private final List<Collision> collisions;
  private final Preview preview;

  Review(Home home, Report current, Draft draft, List<KindHandle> kinds) {
    this.home = home;
    this.edits = draft.edits();
    this.collisions = new ArrayList<>(draft.collisions());
    problems.addAll(draft.problems());
    Planner planner = new Planner(home, current.lastGood());
    Report before = planner.planAndReport(current.snapshot(), kinds);
    Report after = planner.planAndReport(draft.snapshot(), kinds);
    Set<Problem> old = new HashSet<>();
    before.rows().forEach(row -> old.addAll(row.problems()));
    after.rows().forEach(row -> judge(row, old));
    edits.tables().forEach((name, content) -> judgeTable(name, content.isPresent(), after));
    preview =
        new Preview(
            Differences.between(before, after, edits),
            collisions,
            List.copyOf(problems),
            current.snapshot().digest());
  }

  Preview preview() {
    return preview;
  }

  Edits edits() {
    return edits;
  }

  /**
   * An old error in a file that is not touched refuses nothing. Otherwise a device with a bad .cfg
   * file and a bad table could have neither mended.
   */
  private void judge(Report.Row row, Set<Problem> old) {
    Set<String> written = new HashSet<>();
    if (edits.cfgs().containsKey(row.id())) {
      written.add(row.source().place());
    }
    row.tables().stream()
        .filter(edits.tables()::containsKey)
        .map(home::showTable)
        .forEach(written::add);
    Optional<Problem> clash = row.clash().map(row.source()::problem);
    for (Problem problem : row.problems()) {
      if (old.contains(problem) && !written.contains(problem.file())) {
        if (!written.isEmpty()) {
          String still = problem.severity() == Severity.ERROR ? "still refused: " : "";
          problems.add(
              new Problem(
                  Severity.WARNING, problem.file(), problem.line(), still + problem.message()));
        }
      } else if (clash.equals(Optional.of(problem))) {
        collisions.add(
            new Collision(row.clash().orElseThrow().over(), row.subject(), problem.message()));
      } else {
        problems.add(problem);
      }
    }
  }

  private void judgeTable(String name, boolean saved, Report after) {
    List<Report.Row> users =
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
