package io.ferrule.config.admin;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Status;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.PasswordFilter;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.plan.ResourceClaim;
import io.ferrule.config.support.MessageText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Converts a report to the API's {@link Overview}. */
final class OverviewBuilder {
  private static final Comparator<PlanReport.InstanceReport> ORDER =
      Comparator.comparing(
              (PlanReport.InstanceReport row) -> row.role().orElse(null),
              Comparator.nullsLast(Comparator.naturalOrder()))
          .thenComparing(row -> row.id().name());

  private OverviewBuilder() {}

  static Overview of(PlanReport report, GatewayAccess gateway) {
    List<KindInfo> kinds =
        report.kinds().stream()
            .map(kind -> new KindInfo(kind.pid(), kind.role(), kind.bundle()))
            .sorted(Comparator.comparing(KindInfo::role).thenComparing(KindInfo::pid))
            .toList();
    List<Problem> problems = new ArrayList<>(gateway.bundleProblems());
    problems.addAll(report.unknown());
    problems.addAll(report.notices());
    return new Overview(
        kinds,
        PortHealth.addTo(
            report.rows().stream().sorted(ORDER).map(row -> describe(row, gateway)).toList()),
        report.snapshot().tableNames().stream().sorted().toList(),
        problems);
  }

  private static InstanceInfo describe(PlanReport.InstanceReport row, GatewayAccess gateway) {
    Map<String, String> keys = new HashMap<>();
    row.source().keys().map().forEach((key, value) -> keys.put(MessageText.lower(key), value));
    Set<String> secrets = PasswordFilter.keysIn(row.source().keys());
    keys.keySet().removeAll(secrets);
    keys.remove(ConfigKeys.NAME);
    return new InstanceInfo(
        row.id().pid(),
        row.id().name(),
        row.role(),
        row.state(),
        status(row, gateway),
        row.problems(),
        keys,
        secrets,
        row.tables(),
        row.claim().map(ResourceClaim::use),
        row.claim().map(ResourceClaim::resource).orElse(""),
        row.points(),
        row.served());
  }

  private static Status status(PlanReport.InstanceReport row, GatewayAccess gateway) {
    KindHandle kind = row.kind();
    if (kind == null) {
      return GatewayAccess.down("its bundle is not running");
    }
    if (row.disabled()) {
      return new Status(Status.State.DISABLED, "it has enabled = false", Map.of());
    }
    return row.runs()
        ? gateway.status(kind, row.id().name())
        : GatewayAccess.down("its configuration is refused");
  }
}
