package io.ferrule.config.plan;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.MessageText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The result of planning a snapshot. It holds no plan objects, so it may be kept and read on any
 * thread.
 *
 * @param kinds the kinds that were present during planning
 * @param notices problems that belong to no instance
 * @param unknown problems of configurations whose PID looks like a kind's, but that no running kind
 *     has
 */
public record PlanReport(
    ConfigSnapshot snapshot,
    List<KindHandle> kinds,
    List<InstanceReport> rows,
    List<Problem> notices,
    List<Problem> unknown) {

  public Map<ConfigId, LastGoodConfig> lastGood() {
    Map<ConfigId, LastGoodConfig> all = new HashMap<>();
    rows.forEach(row -> Optional.ofNullable(row.good()).ifPresent(good -> all.put(row.id(), good)));
    return all;
  }

  /**
   * The result for one instance.
   *
   * @param ranUnder the kind that last ran it, which may have gone
   * @param crashed whether its kind threw when asked to plan it
   * @param disabled whether its accepted configuration has {@code enabled = false}
   * @param conflict its conflict with another instance, which is also in {@code problems}
   * @param tables the tables that its configuration names
   * @param points the points of the running plan; {@code served} comes from that plan too
   */
  public record InstanceReport(
      ConfigSource source,
      Standing state,
      @Nullable KindHandle kind,
      @Nullable KindHandle ranUnder,
      boolean crashed,
      boolean disabled,
      List<Problem> problems,
      Optional<ResourceClaim.Conflict> conflict,
      @Nullable LastGoodConfig good,
      Set<String> tables,
      List<PointInfo> points,
      List<ServedPoint> served) {

    public ConfigId id() {
      return source.id();
    }

    public boolean runs() {
      return state == Standing.RUNNING || state == Standing.LAST_GOOD;
    }

    /** The claim that it holds, also while its kind is absent. */
    public Optional<ResourceClaim> claim() {
      return good == null || state == Standing.REFUSED
          ? Optional.empty()
          : Optional.of(good.claim());
    }

    public Optional<Role> role() {
      return kind == null ? claim().map(ResourceClaim::role) : Optional.of(kind.role());
    }

    /** Such as {@code device meter}. */
    public String subject() {
      return role().map(role -> MessageText.lower(role.name())).orElse(id().pid())
          + " "
          + MessageText.printable(id().name());
    }

    public List<Problem> errors() {
      return problems.stream().filter(problem -> problem.severity() == Severity.ERROR).toList();
    }
  }
}
