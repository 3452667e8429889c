package io.ferrule.config;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Preview.Action;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says in words how two reports differ. */
final class Differences {
  private static final int MOST_DETAILS = 200;

  private Differences() {}

  static List<Difference> between(Report before, Report after, Edits edits) {
    List<Difference> all = new ArrayList<>();
    Map<Id, Report.Row> old = new TreeMap<>();
    before.rows().forEach(row -> old.put(row.id(), row));
    for (Report.Row row : after.rows()) {
      Report.Row was = old.remove(row.id());
      boolean touched =
          edits.cfgs().containsKey(row.id())
              || row.tables().stream().anyMatch(edits.tables()::containsKey);
      if (was == null) {
        all.add(difference(Action.ADD, row, Facts.NONE, Facts.wanted(row, Facts.NONE)));
      } else if (touched || (was.state() != Standing.RUNNING && row.state() == Standing.RUNNING)) {
        Facts running = Facts.running(was);
        all.add(difference(Action.CHANGE, row, running, Facts.wanted(row, running)));
      }
    }
    old.values()
        .forEach(row -> all.add(difference(Action.REMOVE, row, Facts.running(row), Facts.NONE)));
    edits
        .tables()
        .forEach(
            (name, content) -> {
              Action saved =
                  before.snapshot().tableNames().contains(name) ? Action.CHANGE : Action.ADD;
              all.add(
                  new Difference(
                      content.isEmpty() ? Action.REMOVE : saved,
                      "table " + Words.printable(name),
                      List.of()));
            });
    return all;
  }

  static String past(Action action) {
    return switch (action) {
      case ADD -> "added";
      case CHANGE -> "changed";
      case REMOVE -> "removed";
    };
  }

  private static Difference difference(Action action, Report.Row row, Facts from, Facts to) {
    List<String> lines = new ArrayList<>();
    compare(from.keys, to.keys, Secrets::isSecret, lines);
    compare(from.points, to.points, point -> false, lines);
    List<String> shown =
        lines.stream()
            .limit(MOST_DETAILS)
            .map(Words::printable)
            .collect(Collectors.toCollection(ArrayList::new));
    if (lines.size() > MOST_DETAILS) {
      shown.add("and " + (lines.size() - MOST_DETAILS) + " more");
    }
    return new Difference(action, row.subject(), shown);
  }

  private static void compare(
      Map<String, String> from,
      Map<String, String> to,
      Predicate<String> hidden,
      List<String> lines) {
    Set<String> names = new LinkedHashSet<>(to.keySet());
    names.addAll(from.keySet());
    for (String name : names) {
      String old = from.get(name);
      String now = to.get(name);
      if (old == null) {
        lines.add("+ " + name + ": " + (hidden.test(name) ? "(hidden)" : now));
      } else if (now == null) {
        lines.add("- " + name + ": " + (hidden.test(name) ? "(hidden)" : old));
      } else if (!old.equals(now)) {
        lines.add("~ " + name + ": " + (hidden.test(name) ? "(hidden)" : old + " -> " + now));
      }
    }
  }

  /** An instance's keys, and its points in words. */
  private record Facts(Map<String, String> keys, Map<String, String> points) {
    static final Facts NONE = new Facts(Map.of(), Map.of());

    static Facts running(Report.Row row) {
      LastGood good = row.good();
      return new Facts(
          keysOf(row.runs() && good != null ? good.keys() : row.source().keys()), pointsOf(row));
    }

    /** What points a refused configuration would have is not known. */
    static Facts wanted(Report.Row row, Facts running) {
      return new Facts(
          keysOf(row.source().keys()),
          row.state() == Standing.RUNNING ? pointsOf(row) : running.points);
    }

    private static Map<String, String> keysOf(KeyValues keys) {
      Map<String, String> lower = new TreeMap<>();
      keys.map().forEach((key, value) -> lower.put(Words.lower(key), value));
      return lower;
    }

    private static Map<String, String> pointsOf(Report.Row row) {
      Map<String, String> points = new LinkedHashMap<>();
      for (PointInfo point : row.points()) {
        points.put(
            "point " + point.name(),
            words(
                point.address(),
                point.encoding(),
                access(point.access()),
                point.unit(),
                limit("min", point.min()),
                limit("max", point.max())));
      }
      for (ServedPoint point : row.served()) {
        points.merge(
            "at " + point.address(),
            words(point.point(), point.encoding(), access(point.access())),
            (a, b) -> a + ", " + b);
      }
      return points;
    }

    private static String limit(String name, @Nullable BigDecimal value) {
      return value == null ? "" : name + " " + value;
    }

    private static String access(Access access) {
      return (access.readable() ? "r" : "") + (access.writable() ? "w" : "");
    }

    private static String words(String... words) {
      return Stream.of(words).filter(word -> !word.isEmpty()).collect(Collectors.joining(" "));
    }
  }
}
