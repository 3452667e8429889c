package io.ferrule.config;

import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.config.Attempt.Checked;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One port, device or server: what is wanted of it, what last worked, and what runs. */
final class Instance {
  private Source source;
  private @Nullable LastGood good;
  private @Nullable KindHandle kind;
  private @Nullable KindHandle ranUnder;
  private @Nullable Attempt wanted;
  private @Nullable Attempt kept;
  private @Nullable Plan running;
  private Optional<Claim.Clash> clash = Optional.empty();

  Instance(Source source, @Nullable LastGood good) {
    this.source = source;
    this.good = good;
  }

  /** Plans whatever has changed. Nothing is decided yet. */
  void prepare(Home home, Source newSource, Snapshot snapshot, @Nullable KindHandle newKind) {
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
      wanted = new Attempt(home, newKind, source.id(), source.keys(), snapshot::table);
    }
    if (kept == null && good != null) {
      kept =
          wanted != null && wanted.isMadeFrom(good.keys(), good::table)
              ? wanted
              : new Attempt(home, newKind, source.id(), good.keys(), good::table);
    }
  }

  Optional<Claim> held() {
    return kind == null
        ? Optional.ofNullable(good).map(LastGood::claim)
        : checked(kept).map(Checked::claim);
  }

  Optional<Claim> wished() {
    return isAsWanted() ? Optional.empty() : checked(wanted).map(Checked::claim);
  }

  void decide(Arbiter arbiter) {
    Id id = source.id();
    clash = arbiter.clash(id);
    if (arbiter.isGranted(id) && wanted != null) {
      if (kept == null || !wanted.hasSameEffectAs(kept)) {
        running = null;
      }
      kept = wanted;
    }
    Checked checked = checked(kept).orElse(null);
    if (kept == null || checked == null || !arbiter.stands(id)) {
      running = null;
    } else if (running == null) {
      running = checked.plan();
    }
    if (kept != null && checked != null && running != null) {
      good = kept.asLastGood(checked.claim());
      ranUnder = kind;
    }
  }

  Source source() {
    return source;
  }

  @Nullable KindHandle kind() {
    return kind;
  }

  @Nullable LastGood good() {
    return good;
  }

  @Nullable Plan running() {
    return running;
  }

  /** What runs or, failing that, what would if nothing were in its way. */
  Optional<Checked> meant() {
    return checked(running == null ? wanted : kept);
  }

  Report.Row row(List<Problem> references, Snapshot snapshot) {
    List<Problem> problems = new ArrayList<>(source.faults());
    if (wanted != null) {
      problems.addAll(wanted.problems(source));
    }
    Optional<Claim.Clash> shown = clash.filter(why -> isAsWanted() || wished().isPresent());
    shown.ifPresent(why -> problems.add(source.problem(why)));
    problems.addAll(source.guesses());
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
    Optional<Checked> runs = checked(running == null ? null : kept);
    return new Report.Row(
        source,
        state,
        kind,
        ranUnder,
        crashed,
        problems,
        shown,
        good,
        wanted == null ? snapshot.tablesOf(source) : wanted.tableNames(),
        runs.map(Checked::points).orElse(List.of()),
        runs.map(Checked::served).orElse(List.of()));
  }

  private boolean isAsWanted() {
    return wanted != null && wanted.equals(kept);
  }

  private static Optional<Checked> checked(@Nullable Attempt attempt) {
    return Optional.ofNullable(attempt).map(Attempt::checked);
  }
}
