package io.ferrule.config.command;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.port.Wire;
import io.ferrule.config.plan.ConfigPlanner;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.plan.ResourceClaim;
import io.ferrule.config.support.MessageText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * The read plans that {@code check} prints, with a warning for each line that is too slow for its
 * devices' reads.
 */
final class ReadPlanReport {
  private static final int MOST_SHOWN = 20;

  private final List<String> lines = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();
  private final Map<String, Wire> wires = new HashMap<>();
  private final Map<String, Double> loads = new HashMap<>();

  ReadPlanReport(ConfigPlanner planner, PlanReport report) {
    for (PlanReport.InstanceReport row : withRole(report, Role.PORT)) {
      ask(planner, row, Plan::wire)
          .flatMap(wire -> wire)
          .ifPresent(wire -> wires.put(row.id().name(), wire));
    }
    for (PlanReport.InstanceReport row : withRole(report, Role.DEVICE)) {
      String port = row.claim().map(ResourceClaim::use).map(PortUse::port).orElse("");
      ask(planner, row, plan -> List.copyOf(plan.reads(wires.getOrDefault(port, Wire.USUAL))))
          .filter(reads -> !reads.isEmpty())
          .ifPresent(reads -> describe(row.id().name(), port, reads));
    }
    for (PlanReport.InstanceReport row : withRole(report, Role.PORT)) {
      double load = loads.getOrDefault(row.id().name(), 0.0);
      if (load > 1) {
        String message =
            "its devices' reads need "
                + Math.round(load * 100)
                + "% of the line's time, so they will be late; lengthen their intervals or raise the baud rate";
        problems.add(row.source().problem(Severity.WARNING, "", message));
      }
    }
  }

  List<String> lines() {
    return lines;
  }

  List<Problem> problems() {
    return problems;
  }

  private static List<PlanReport.InstanceReport> withRole(PlanReport report, Role role) {
    return report.rows().stream()
        .filter(row -> row.runs() && !row.disabled() && row.role().equals(Optional.of(role)))
        .toList();
  }

  private <T> Optional<T> ask(
      ConfigPlanner planner, PlanReport.InstanceReport row, Function<Plan, T> question) {
    KindHandle kind = Objects.requireNonNull(row.kind());
    Plan plan = Objects.requireNonNull(planner.plansOf(kind).get(row.id().name()));
    try {
      return Optional.of(kind.call("plan", present -> question.apply(plan)));
    } catch (KindHandle.CallFailedException e) {
      problems.add(row.source().problem(Severity.WARNING, "", String.valueOf(e.getMessage())));
      return Optional.empty();
    }
  }

  private void describe(String device, String port, List<PlannedRead> reads) {
    Duration total =
        reads.stream().map(PlannedRead::wireTime).reduce(Duration.ZERO, Duration::plus);
    lines.add(
        MessageText.printable(device)
            + ": "
            + MessageText.count(reads.size(), "read")
            + onTheWire(total));
    for (PlannedRead read : reads.subList(0, Math.min(reads.size(), MOST_SHOWN))) {
      String when =
          read.interval()
              .map(each -> each.isZero() ? "without pause" : "every " + show(each))
              .orElse("on demand");
      lines.add(
          "  "
              + MessageText.printable(read.request())
              + ": "
              + MessageText.count(read.points().size(), "point")
              + ", "
              + when
              + onTheWire(read.wireTime()));
    }
    if (reads.size() > MOST_SHOWN) {
      lines.add("  and " + (reads.size() - MOST_SHOWN) + " more");
    }
    for (PlannedRead read : reads) {
      read.interval()
          .filter(interval -> !interval.isZero())
          .ifPresent(
              interval ->
                  loads.merge(
                      port, (double) read.wireTime().toNanos() / interval.toNanos(), Double::sum));
    }
  }

  private static String onTheWire(Duration time) {
    return time.isZero() ? "" : ", " + Math.round(time.toNanos() / 1e6) + " ms on the wire";
  }

  private static String show(Duration time) {
    return time.toMillis() % 1000 == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }
}
