package io.ferrule.config;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Overview;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;

/** Lists each port, device and server with its state, then what is wrong with the files. */
final class StatusCommand implements ToolProvider {
  private final Administration desk;

  StatusCommand(Administration desk) {
    this.desk = desk;
  }

  @Override
  public String name() {
    return "status";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    Overview overview = desk.overview();
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("ROLE", "NAME", "KIND", "STATE", "CAUSE"));
    Set<String> remarks = new LinkedHashSet<>();
    for (InstanceInfo instance : overview.instances()) {
      table.add(cells(instance));
      if (instance.standing() == Standing.LAST_GOOD) {
        String file = Words.printable(new Id(instance.pid(), instance.name()).fileName());
        remarks.add(file + " is refused; its last good configuration runs instead");
      }
      instance.problems().forEach(problem -> remarks.add(problem.toString()));
    }
    overview.problems().forEach(problem -> remarks.add(problem.toString()));
    Words.columns(table).forEach(out::println);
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
        instance.role().map(role -> Words.lower(role.name())).orElse("?"),
        instance.name(),
        instance.pid().replace(Id.OUR_PIDS, ""),
        refused ? "refused" : Words.lower(instance.status().state().name()),
        refused ? "see below" : instance.status().detail());
  }
}
