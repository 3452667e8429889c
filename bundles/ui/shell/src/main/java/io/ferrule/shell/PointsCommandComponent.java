package io.ferrule.shell;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * The {@code points} command: lists points with their stored values, and sends nothing to the
 * devices.
 */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=points")
public final class PointsCommandComponent extends AbstractShellCommand {
  private final Points points;

  @Activate
  public PointsCommandComponent(@Reference Points points) {
    super("points", "[--bad] [TEXT...]");
    this.points = points;
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    boolean onlyBad = args.remove("--bad");
    require(args.stream().noneMatch(arg -> arg.startsWith("--")));
    Map<String, PointInfo> found = new LinkedHashMap<>();
    for (String device : points.devices()) {
      for (PointInfo info : points.pointsOf(device)) {
        String name = device + "/" + info.name();
        if (args.isEmpty() || args.stream().anyMatch(pattern -> matches(name, pattern))) {
          found.put(name, info);
        }
      }
    }
    if (found.isEmpty() && !args.isEmpty()) {
      throw new ShellCommandException(
          "no point has that in its name; the devices are: " + String.join(", ", points.devices()));
    }
    List<String> names = List.copyOf(found.keySet());
    List<Reading> readings = points.read(names);
    if (onlyBad) {
      IntStream.range(0, names.size())
          .filter(i -> readings.get(i).good())
          .forEach(i -> found.remove(names.get(i)));
    }
    ReadingTable.print(
        found, readings.stream().filter(each -> !onlyBad || !each.good()).toList(), out);
  }

  /** Whether the name contains the pattern, ignoring case. A * matches any text. */
  private static boolean matches(String name, String pattern) {
    String lower = name.toLowerCase(Locale.ROOT);
    int at = 0;
    for (String piece : pattern.toLowerCase(Locale.ROOT).split("\\*", -1)) {
      at = lower.indexOf(piece, at);
      if (at < 0) {
        return false;
      }
      at += piece.length();
    }
    return true;
  }
}
