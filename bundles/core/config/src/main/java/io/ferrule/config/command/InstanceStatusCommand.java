package io.ferrule.config.command;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Overview;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.support.MessageText;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;

/** Lists each port, device and server with its state, then what is wrong with the files. */
public final class InstanceStatusCommand implements ToolProvider {
  private final Administration administration;

  public InstanceStatusCommand(Administration administration) {
    this.administration = administration;
  }

  @Override
  public String name() {
    return "status";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    Overview overview = administration.overview();
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("ROLE", "NAME", "KIND", "STATE", "CAUSE"));
    Set<String> remarks = new LinkedHashSet<>();
    for (InstanceInfo instance : overview.instances()) {
      table.add(cells(instance));
      if (instance.standing() == Standing.LAST_GOOD) {
        String file =
            MessageText.printable(new ConfigId(instance.pid(), instance.name()).fileName());
        remarks.add(file + " is refused; its last good configuration runs instead");
      }
      instance.problems().forEach(problem -> remarks.add(problem.toString()));
    }
    overview.problems().forEach(problem -> remarks.add(problem.toString()));
    MessageText.columns(table).forEach(out::println);
    if (!remarks.isEmpty()) {
      out.println();
      remarks.forEach(out::println);
    }
    out.flush();
    return 0;
  }

  private static List<String> cells(InstanceInfo instance) {
    boolean refused = instance.standing() == Standing.REFUSED;
    return List.of(
        instance.role().map(role -> MessageText.lower(role.name())).orElse("?"),
        instance.name(),
        instance.pid().replace(ConfigId.OUR_PIDS, ""),
        refused ? "refused" : MessageText.lower(instance.status().state().name()),
        refused ? "see below" : instance.status().detail());
  }
}
