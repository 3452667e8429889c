package io.ferrule.config;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts a report in the terms of the API. */
final class Overviews {
  private static final Comparator<Report.Row> ORDER =
      Comparator.comparing(
              (Report.Row row) -> row.role().orElse(null),
              Comparator.nullsLast(Comparator.naturalOrder()))
          .thenComparing(row -> row.id().name());

  private Overviews() {}

  static Overview of(Report report, Site site) {
    List<KindInfo> kinds =
        report.kinds().stream()
            .map(kind -> new KindInfo(kind.pid(), kind.role(), kind.bundle()))
            .sorted(Comparator.comparing(KindInfo::role).thenComparing(KindInfo::pid))
            .toList();
    List<Problem> problems = new ArrayList<>(report.unknown());
    problems.addAll(report.notices());
    return new Overview(
        kinds,
        report.rows().stream().sorted(ORDER).map(row -> describe(row, site)).toList(),
        report.snapshot().tableNames().stream().sorted().toList(),
        problems);
  }

  private static InstanceInfo describe(Report.Row row, Site site) {
    Map<String, String> keys = new HashMap<>();
    row.source().keys().map().forEach((key, value) -> keys.put(Words.lower(key), value));
    Set<String> secrets = Secrets.keysIn(row.source().keys());
    keys.keySet().removeAll(secrets);
    keys.remove(KeyValues.NAME);
    return new InstanceInfo(
        row.id().pid(),
        row.id().name(),
        row.role(),
        row.state(),
        status(row, site),
        row.problems(),
        keys,
        secrets,
        row.tables(),
        row.claim().map(Claim::use),
        row.claim().map(Claim::resource).orElse(""),
        row.points(),
        row.served());
  }

  private static Status status(Report.Row row, Site site) {
    KindHandle kind = row.kind();
    if (kind == null) {
      return Site.down("its bundle is not running");
    }
    return row.runs()
        ? site.status(kind, row.id().name())
        : Site.down("its configuration is refused");
  }
}
