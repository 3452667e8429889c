package io.ferrule.config.change;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Preview.Action;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.PasswordFilter;
import io.ferrule.config.plan.LastGoodConfig;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.MessageText;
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

/** Lists the differences between two reports, as text for a preview. */
public final class ReportDiff {
  private static final int MOST_DETAILS = 200;

  private ReportDiff() {}

  static List<Difference> between(PlanReport before, PlanReport after, FileEdits edits) {
    List<Difference> all = new ArrayList<>();
    Map<ConfigId, PlanReport.InstanceReport> old = new TreeMap<>();
    before.rows().forEach(row -> old.put(row.id(), row));
    for (PlanReport.InstanceReport row : after.rows()) {
      PlanReport.InstanceReport was = old.remove(row.id());
      boolean touched =
          edits.cfgs().containsKey(row.id())
              || row.tables().stream().anyMatch(edits.tables()::containsKey);
      if (was == null) {
        all.add(
            difference(
                Action.ADD,
                row,
                InstanceSummary.NONE,
                InstanceSummary.wanted(row, InstanceSummary.NONE)));
      } else if (touched || (was.state() != Standing.RUNNING && row.state() == Standing.RUNNING)) {
        InstanceSummary running = InstanceSummary.running(was);
        all.add(difference(Action.CHANGE, row, running, InstanceSummary.wanted(row, running)));
      }
    }
    old.values()
        .forEach(
            row ->
                all.add(
                    difference(
                        Action.REMOVE, row, InstanceSummary.running(row), InstanceSummary.NONE)));
    edits
        .tables()
        .forEach(
            (name, content) -> {
              Action saved =
                  before.snapshot().tableNames().contains(name) ? Action.CHANGE : Action.ADD;
              all.add(
                  new Difference(
                      content.isEmpty() ? Action.REMOVE : saved,
                      "table " + MessageText.printable(name),
                      List.of()));
            });
    return all;
  }

  public static String pastTense(Action action) {
    return switch (action) {
      case ADD -> "added";
      case CHANGE -> "changed";
      case REMOVE -> "removed";
    };
  }

  private static Difference difference(
      Action action, PlanReport.InstanceReport row, InstanceSummary from, InstanceSummary to) {
    List<String> lines = new ArrayList<>();
    compare(from.keys, to.keys, PasswordFilter::isSecret, lines);
    compare(from.points, to.points, point -> false, lines);
    List<String> shown =
        lines.stream()
            .limit(MOST_DETAILS)
            .map(MessageText::printable)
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

  /** An instance's keys, and a line of text for each of its points. */
  private record InstanceSummary(Map<String, String> keys, Map<String, String> points) {
    static final InstanceSummary NONE = new InstanceSummary(Map.of(), Map.of());

    static InstanceSummary running(PlanReport.InstanceReport row) {
      LastGoodConfig good = row.good();
      return new InstanceSummary(
          keysOf(row.runs() && good != null ? good.keys() : row.source().keys()), pointsOf(row));
    }

    /** The points of a refused configuration are unknown, so the running ones are used. */
    static InstanceSummary wanted(PlanReport.InstanceReport row, InstanceSummary running) {
      return new InstanceSummary(
          keysOf(row.source().keys()),
          row.state() == Standing.RUNNING ? pointsOf(row) : running.points);
    }

    private static Map<String, String> keysOf(ConfigKeys keys) {
      Map<String, String> lower = new TreeMap<>();
      keys.map().forEach((key, value) -> lower.put(MessageText.lower(key), value));
      return lower;
    }

    private static Map<String, String> pointsOf(PlanReport.InstanceReport row) {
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
