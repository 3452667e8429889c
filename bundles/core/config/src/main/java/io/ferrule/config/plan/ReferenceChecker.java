package io.ferrule.config.plan;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.config.plan.PlanResult.CheckedPlan;
import io.ferrule.config.support.MessageText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds references to ports, devices and points that do not exist. */
final class ReferenceChecker {
  private static final int MOST_FOR_ONE_TABLE = 20;

  private final Severity severity;
  private final Set<String> ports = new HashSet<>();
  private final Map<String, Map<String, Access>> devices = new HashMap<>();

  /**
   * Devices with no writable point. The profiles disable writes this way, so it gets no warning.
   */
  private final Set<String> lockedDevices = new HashSet<>();

  /**
   * Devices that are refused or have no kind. That is reported already, and their points are
   * unknown.
   */
  private final Set<String> uncertainDevices = new HashSet<>();

  ReferenceChecker(Collection<InstanceState> instances, Severity severity) {
    this.severity = severity;
    for (InstanceState instance : instances) {
      String name = instance.source().id().name();
      KindHandle kind = instance.kind();
      if (kind == null || kind.role() == Role.PORT) {
        ports.add(name);
      }
      if (kind == null || kind.role() == Role.DEVICE) {
        instance
            .effectivePlan()
            .ifPresentOrElse(plan -> declare(name, plan), () -> uncertainDevices.add(name));
      }
    }
  }

  List<Problem> of(InstanceState instance) {
    List<Problem> problems = new ArrayList<>();
    CheckedPlan plan = instance.effectivePlan().orElse(null);
    if (plan == null) {
      return problems;
    }
    PortUse use = plan.use().orElse(null);
    if (use != null) {
      missing(use)
          .ifPresent(
              why -> problems.add(instance.source().problem(severity, ResourceClaim.PORT, why)));
    }
    plan.sharedPorts()
        .forEach(
            (key, shared) ->
                missing(shared)
                    .ifPresent(why -> problems.add(instance.source().problem(severity, key, why))));
    Set<String> missingDevices = new HashSet<>();
    Map<Severity, Integer> counts = new HashMap<>();
    for (ServedPoint row : plan.served()) {
      boolean shown = counts.getOrDefault(severity, 0) < MOST_FOR_ONE_TABLE;
      check(row, missingDevices, shown)
          .filter(
              problem -> counts.merge(problem.severity(), 1, Integer::sum) <= MOST_FOR_ONE_TABLE)
          .ifPresent(problems::add);
    }
    int more = counts.values().stream().mapToInt(n -> Math.max(0, n - MOST_FOR_ONE_TABLE)).sum();
    if (more > 0) {
      String message = "and " + MessageText.count(more, "more point") + " like these";
      problems.add(new Problem(Severity.WARNING, plan.served().get(0).file(), 0, message));
    }
    return problems;
  }

  private Optional<String> missing(PortUse use) {
    if (ports.contains(use.port())) {
      return Optional.empty();
    }
    String hint = MessageText.didYouMean(use.port(), ports);
    return Optional.of(
        "no port is called "
            + MessageText.quote(use.port())
            + (hint.isEmpty() ? "; expected the NAME of an io.ferrule.port-NAME.cfg" : hint));
  }

  private void declare(String device, CheckedPlan plan) {
    Map<String, Access> points = devices.computeIfAbsent(device, name -> new HashMap<>());
    plan.points().forEach(point -> points.put(point.name(), point.access()));
    if (points.values().stream().noneMatch(Access::writable)) {
      lockedDevices.add(device);
    }
    for (StatusPoint point : StatusPoint.values()) {
      points.put(point.info().name(), Access.READ);
    }
  }

  /** A suggestion costs a pass over all the device's points, so it is made only if shown. */
  private Optional<Problem> check(ServedPoint row, Set<String> missingDevices, boolean suggest) {
    if (row.point().isEmpty()) {
      return Optional.empty(); // a constant
    }
    int slash = row.point().indexOf('/');
    String device = row.point().substring(0, Math.max(0, slash));
    String name = row.point().substring(slash + 1);
    Map<String, Access> points = devices.get(device);
    if (points == null) {
      if (uncertainDevices.contains(device) || !missingDevices.add(device)) {
        return Optional.empty();
      }
      String hint = suggest ? MessageText.didYouMean(device, devices.keySet()) : "";
      return at(row, severity, "no device is called " + MessageText.quote(device) + hint);
    }
    Access access = points.get(name);
    if (access == null) {
      String hint = suggest ? MessageText.didYouMean(name, points.keySet()) : "";
      return at(row, severity, device + " has no point " + MessageText.quote(name) + hint);
    }
    if (row.access().writable() && !access.writable() && !lockedDevices.contains(device)) {
      return at(
          row,
          Severity.WARNING,
          MessageText.quote(row.point())
              + " is read-only in its device, so writes to it will be refused");
    }
    return Optional.empty();
  }

  private static Optional<Problem> at(ServedPoint row, Severity severity, String message) {
    return Optional.of(
        new Problem(severity, row.file(), row.line(), "point: " + MessageText.printable(message)));
  }
}
