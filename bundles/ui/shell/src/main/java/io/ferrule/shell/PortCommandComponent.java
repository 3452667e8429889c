package io.ferrule.shell;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.PortUse;
import io.ferrule.internal.user.CurrentUser;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Lists the ports, shows one, or changes its settings. */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=port")
public final class PortCommandComponent extends AbstractShellCommand {
  private final Administration administration;

  @Activate
  public PortCommandComponent(@Reference Administration administration) {
    super("port", "[NAME [KEY=VALUE...]]");
    this.administration = administration;
  }

  static InstanceInfo find(Administration administration, String name)
      throws ShellCommandException {
    List<InstanceInfo> ports = ports(administration.overview());
    String known = ports.stream().map(InstanceInfo::name).collect(Collectors.joining(", "));
    return ports.stream()
        .filter(port -> port.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new ShellCommandException(
                    "no port is called \""
                        + name
                        + "\"; "
                        + (known.isEmpty() ? "there are none" : "the ports are: " + known)));
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    if (args.isEmpty()) {
      list(out);
    } else if (args.size() == 1) {
      show(find(administration, args.get(0)), out);
    } else {
      change(find(administration, args.get(0)), args.subList(1, args.size()), out);
    }
  }

  private static List<InstanceInfo> ports(Overview overview) {
    return overview.instances().stream()
        .filter(each -> each.role().equals(Optional.of(Role.PORT)))
        .toList();
  }

  private void list(PrintWriter out) {
    Overview overview = administration.overview();
    List<List<String>> rows = new ArrayList<>();
    for (InstanceInfo port : ports(overview)) {
      String users =
          overview.instances().stream()
              .filter(each -> each.portUse().map(PortUse::port).equals(Optional.of(port.name())))
              .map(InstanceInfo::name)
              .collect(Collectors.joining(" "));
      String settings =
          port.standing() == Standing.RUNNING
              ? String.join(" ", settings(port, "="))
              : "refused; see `port " + port.name() + "`";
      rows.add(List.of(port.name(), TerminalOutput.word(port.status().state()), users, settings));
    }
    TerminalOutput.table(List.of("PORT", "STATE", "USED BY", "SETTINGS"), rows, out);
  }

  private static void show(InstanceInfo port, PrintWriter out) {
    String detail = port.status().detail();
    List<String> lines = new ArrayList<>();
    lines.add(
        port.name()
            + ": "
            + TerminalOutput.word(port.status().state())
            + (detail.isEmpty() ? "" : "; " + detail));
    if (port.standing() == Standing.LAST_GOOD) {
      lines.add("These settings are refused, and the last good ones run instead.");
    }
    settings(port, " = ").forEach(setting -> lines.add("  " + setting));
    new TreeMap<>(port.status().figures())
        .forEach((name, figure) -> lines.add("  " + name + ": " + figure));
    port.problems().forEach(problem -> lines.add(problem.toString()));
    lines.forEach(line -> out.println(TerminalOutput.printable(line)));
  }

  private static List<String> settings(InstanceInfo port, String equals) {
    return new TreeMap<>(port.keys())
        .entrySet().stream().map(key -> key.getKey() + equals + key.getValue()).toList();
  }

  private void change(InstanceInfo port, List<String> pairs, PrintWriter out)
      throws ShellCommandException {
    Map<String, String> keys = new HashMap<>();
    for (String pair : pairs) {
      int equals = pair.indexOf('=');
      require(equals > 0);
      keys.put(pair.substring(0, equals), pair.substring(equals + 1));
    }
    Preview result =
        administration.apply(
            List.of(new Change.Edit(port.pid(), port.name(), keys)), "", CurrentUser.shellOrigin());
    List<String> remarks = new ArrayList<>();
    result
        .collisions()
        .forEach(collision -> remarks.add(collision.subject() + ": " + collision.message()));
    result.problems().forEach(problem -> remarks.add(problem.toString()));
    if (!result.acceptable()) {
      remarks.add(port.name() + ": not changed");
      throw new ShellCommandException(1, remarks);
    }
    result.differences().forEach(difference -> remarks.addAll(difference.details()));
    remarks.add(
        port.name()
            + (result.differences().isEmpty() ? ": has these settings already" : ": saved"));
    remarks.forEach(line -> out.println(TerminalOutput.printable(line)));
  }
}
