package io.ferrule.console.status;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Problem;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.JsonCodec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.Result.Status;
import org.apache.felix.hc.api.ResultLog;

/**
 * A Felix health check of all ports, all devices, all servers, or the configuration.
 *
 * @param role empty for the configuration
 */
public record GatewayHealthCheck(GatewayServices gateway, Optional<Role> role)
    implements HealthCheck {

  record CheckResult(String check, Status status, List<String> messages) {}

  record HealthReport(Status status, List<CheckResult> checks) {}

  public static List<GatewayHealthCheck> all(GatewayServices gateway) {
    List<GatewayHealthCheck> all =
        new ArrayList<>(List.of(new GatewayHealthCheck(gateway, Optional.empty())));
    for (Role role : Role.values()) {
      all.add(new GatewayHealthCheck(gateway, Optional.of(role)));
    }
    return all;
  }

  /**
   * Runs all checks. The HTTP status is 200 for OK or WARN and otherwise 503, as with Felix's own
   * servlet.
   */
  public static HttpReply report(GatewayServices gateway) {
    List<CheckResult> findings = new ArrayList<>();
    for (GatewayHealthCheck check : all(gateway)) {
      Result result = check.execute();
      List<String> messages = new ArrayList<>();
      result.forEach(entry -> messages.add(entry.getMessage()));
      findings.add(new CheckResult(check.subject(), result.getStatus(), messages));
    }
    Status worst = findings.stream().map(CheckResult::status).max(Comparator.naturalOrder()).get();
    return HttpReply.json(new HealthReport(worst, findings))
        .withStatus(worst == Status.OK || worst == Status.WARN ? 200 : 503);
  }

  public String subject() {
    return role.map(it -> JsonCodec.word(it) + "s").orElse("configuration");
  }

  @Override
  public Result execute() {
    Overview overview;
    try {
      overview = gateway.administration().overview();
      gateway.points();
      gateway.ports();
    } catch (HttpStatusException unavailable) {
      return new Result(Status.TEMPORARILY_UNAVAILABLE, unavailable.getMessage());
    }
    ResultLog log = new ResultLog();
    if (role.isPresent()) {
      states(overview.instances().stream().filter(it -> it.role().equals(role)).toList(), log);
    } else {
      configuration(overview, log);
    }
    return new Result(log);
  }

  private void states(List<InstanceInfo> instances, ResultLog log) {
    int healthy = 0;
    int disabled = 0;
    for (InstanceInfo instance : instances) {
      Status status =
          switch (instance.status().state()) {
            case OK, DISABLED -> Status.OK;
            // A server waits for as long as no master asks, which is no fault of the gateway's.
            case WAITING ->
                role.equals(Optional.of(Role.SERVER)) ? Status.OK : Status.TEMPORARILY_UNAVAILABLE;
            case WARNING -> Status.WARN;
            case DOWN -> Status.CRITICAL;
          };
      if (instance.status().state() == io.ferrule.api.config.Status.State.DISABLED) {
        disabled++;
        log.add(new ResultLog.Entry(status, instance.name() + " is disabled"));
      } else if (status == Status.OK) {
        healthy++;
      } else {
        log.add(new ResultLog.Entry(status, instance.name() + ": " + instance.status().detail()));
      }
    }
    log.add(
        new ResultLog.Entry(
            Status.OK, healthy + " of " + (instances.size() - disabled) + " are OK"));
  }

  private static void configuration(Overview overview, ResultLog log) {
    for (Problem problem : overview.problems()) {
      boolean error = problem.severity() == Problem.Severity.ERROR;
      log.add(new ResultLog.Entry(error ? Status.CRITICAL : Status.WARN, problem.toString()));
    }
    int accepted = 0;
    for (InstanceInfo instance : overview.instances()) {
      if (instance.standing() == InstanceInfo.Standing.RUNNING) {
        accepted++;
        continue;
      }
      String cause =
          instance.problems().stream()
              .filter(problem -> problem.severity() == Problem.Severity.ERROR)
              .map(Problem::toString)
              .findFirst()
              .orElse(instance.status().detail());
      boolean runs = instance.standing() == InstanceInfo.Standing.LAST_GOOD;
      log.add(
          new ResultLog.Entry(
              runs ? Status.WARN : Status.CRITICAL, instance.name() + ": " + cause));
    }
    log.add(
        new ResultLog.Entry(
            Status.OK, accepted + " of " + overview.instances().size() + " run as configured"));
  }
}
