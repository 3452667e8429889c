package io.ferrule.config.command;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.ConfigPlanner;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.MessageText;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.spi.ToolProvider;

/**
 * The {@code check} command: checks the .cfg files and tables without running or writing anything.
 */
public final class ConfigCheckCommand implements ToolProvider {
  private final HomeFolders home;
  private final Supplier<List<KindHandle>> kinds;

  public ConfigCheckCommand(HomeFolders home, Supplier<List<KindHandle>> kinds) {
    this.home = home;
    this.kinds = kinds;
  }

  @Override
  public String name() {
    return "check";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    List<KindHandle> handles = kinds.get();
    ConfigSnapshot snapshot = new EtcFiles(home).read();
    ConfigPlanner planner = new ConfigPlanner(home, Map.of());
    planner.plan(snapshot, handles);
    PlanReport report = planner.report(snapshot, handles, Severity.ERROR);

    // A set, since devices that have the same table find the same faults in it.
    Set<Problem> problems = new LinkedHashSet<>(report.notices());
    if (!Files.exists(home.etc())) {
      problems.add(
          new Problem(
              Severity.ERROR, home.etc().toString(), 0, "no such folder; is this the right home?"));
    }
    problems.addAll(report.unknown());
    report.rows().forEach(row -> problems.addAll(row.problems()));
    ReadPlanReport reads = new ReadPlanReport(planner, report);
    reads.lines().forEach(out::println);
    problems.addAll(reads.problems());
    problems.forEach(out::println);
    long errors = problems.stream().filter(each -> each.severity() == Severity.ERROR).count();
    out.printf(
        "Checked %s, %s and %s: %s, %s.%n",
        count(report, Role.PORT),
        count(report, Role.DEVICE),
        count(report, Role.SERVER),
        MessageText.count(errors, "error"),
        MessageText.count(problems.size() - errors, "warning"));
    out.flush();
    return errors == 0 ? 0 : 1;
  }

  private static String count(PlanReport report, Role role) {
    long number =
        report.rows().stream()
            .filter(row -> row.kind() != null && row.kind().role() == role)
            .count();
    return MessageText.count(number, MessageText.lower(role.name()));
  }
}
