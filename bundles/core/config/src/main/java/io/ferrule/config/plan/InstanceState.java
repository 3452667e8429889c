package io.ferrule.config.plan;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.plan.PlanResult.CheckedPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The planning state of one port, device or server: its requested configuration, its last good one,
 * and the plan that runs.
 */
final class InstanceState {
  private ConfigSource source;
  private @Nullable LastGoodConfig good;
  private @Nullable KindHandle kind;
  private @Nullable KindHandle ranUnder;
  private @Nullable PlanResult wanted;
  private @Nullable PlanResult kept;
  private @Nullable Plan running;
  private Optional<ResourceClaim.Conflict> conflict = Optional.empty();

  InstanceState(ConfigSource source, @Nullable LastGoodConfig good) {
    this.source = source;
    this.good = good;
  }

  /** Plans the configuration again if it has changed. {@link #decide} then chooses what runs. */
  void prepare(
      HomeFolders home,
      ConfigSource newSource,
      ConfigSnapshot snapshot,
      @Nullable KindHandle newKind) {
    source = newSource;
    if (newKind == null || !newKind.equals(kind)) {
      kind = newKind;
      wanted = null;
      kept = null;
      running = null;
    }
    if (newKind == null) {
      return;
    }
    if (!source.isReadable()) {
      wanted = null;
    } else if (kept != null && kept.isMadeFrom(source.keys(), snapshot::table)) {
      wanted = kept;
    } else if (wanted == null || !wanted.isMadeFrom(source.keys(), snapshot::table)) {
      wanted = new PlanResult(home, newKind, source.id(), source.keys(), snapshot::table);
    }
    if (kept == null && good != null) {
      kept =
          wanted != null && wanted.isMadeFrom(good.keys(), good::table)
              ? wanted
              : new PlanResult(home, newKind, source.id(), good.keys(), good::table);
    }
  }

  Optional<ResourceClaim> held() {
    return kind == null
        ? Optional.ofNullable(good).map(LastGoodConfig::claim)
        : checked(kept).map(CheckedPlan::claim);
  }

  Optional<ResourceClaim> requested() {
    return isAsWanted() ? Optional.empty() : checked(wanted).map(CheckedPlan::claim);
  }

  void decide(ClaimResolver resolver) {
    ConfigId id = source.id();
    conflict = resolver.conflict(id);
    if (resolver.isGranted(id) && wanted != null) {
      if (kept == null || !wanted.hasSameEffectAs(kept)) {
        running = null;
      }
      kept = wanted;
    }
    CheckedPlan checked = checked(kept).orElse(null);
    if (kept == null || checked == null || !resolver.mayRun(id)) {
      running = null;
    } else if (running == null) {
      running = checked.plan();
    }
    if (kept != null && checked != null && running != null) {
      good = kept.asLastGood(checked.claim());
      ranUnder = kind;
    }
  }

  ConfigSource source() {
    return source;
  }

  @Nullable KindHandle kind() {
    return kind;
  }

  @Nullable LastGoodConfig good() {
    return good;
  }

  @Nullable Plan running() {
    return running;
  }

  /** The accepted plan, if it has {@code enabled = false} and so is not given to its kind. */
  Optional<CheckedPlan> disabled() {
    return checked(running == null ? null : kept).filter(plan -> !plan.enabled());
  }

  /** The running plan or, if there is none, the plan that would run if it had no conflict. */
  Optional<CheckedPlan> effectivePlan() {
    return checked(running == null ? wanted : kept);
  }

  PlanReport.InstanceReport row(List<Problem> references, ConfigSnapshot snapshot) {
    List<Problem> problems = new ArrayList<>(source.faults());
    if (wanted != null) {
      problems.addAll(wanted.problems(source));
    }
    Optional<ResourceClaim.Conflict> shown =
        conflict.filter(why -> isAsWanted() || requested().isPresent());
    shown.ifPresent(why -> problems.add(why.asProblem(source)));
    problems.addAll(source.encodingWarnings());
    problems.addAll(references);
    problems.sort(
        Comparator.comparing((Problem problem) -> !problem.file().equals(source.place()))
            .thenComparing(Problem::file)
            .thenComparing(Problem::line));
    Standing state = Standing.REFUSED;
    if (kind == null) {
      state = Standing.NO_KIND;
    } else if (running != null) {
      state = isAsWanted() ? Standing.RUNNING : Standing.LAST_GOOD;
    }
    boolean crashed = wanted != null && wanted.hasCrashed();
    Optional<CheckedPlan> runs = checked(running == null ? null : kept);
    return new PlanReport.InstanceReport(
        source,
        state,
        kind,
        ranUnder,
        crashed,
        disabled().isPresent(),
        problems,
        shown,
        good,
        wanted == null ? snapshot.tablesOf(source) : wanted.tableNames(),
        runs.map(CheckedPlan::points).orElse(List.of()),
        runs.map(CheckedPlan::served).orElse(List.of()));
  }

  private boolean isAsWanted() {
    return wanted != null && wanted.equals(kept);
  }

  private static Optional<CheckedPlan> checked(@Nullable PlanResult result) {
    return Optional.ofNullable(result).map(PlanResult::checked);
  }
}
