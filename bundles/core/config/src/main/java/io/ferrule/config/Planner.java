package io.ferrule.config;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Works out what is to run. It runs and writes nothing, so {@code check} uses it too. */
final class Planner {
  private final Home home;
  private Map<Id, LastGood> stored;
  private Map<Id, Instance> instances = new TreeMap<>();
  private Map<String, KindHandle> kinds = Map.of();

  Planner(Home home, Map<Id, LastGood> stored) {
    this.home = home;
    this.stored = stored;
  }

  /**
   * Of two kinds with one PID, the first counts.
   *
   * @throws KindHandle.Gone if one of them went meanwhile; nothing was decided then
   */
  void plan(Snapshot snapshot, List<KindHandle> present) {
    kinds = new HashMap<>();
    present.forEach(kind -> kinds.putIfAbsent(kind.pid(), kind));
    Map<Id, Instance> next = new TreeMap<>();
    for (Source source : snapshot.sources()) {
      Id id = source.id();
      boolean known = instances.containsKey(id) || stored.containsKey(id);
      if (id.isInstance() && (known || kinds.containsKey(id.pid()) || isOurs(id.pid()))) {
        Instance instance = instances.getOrDefault(id, new Instance(source, stored.get(id)));
        instance.prepare(home, source, snapshot, kinds.get(id.pid()));
        next.put(id, instance);
      }
    }
    instances = next;
    stored = Map.of();

    List<Instance> ranked = new ArrayList<>(instances.values());
    ranked.sort(
        Comparator.comparing((Instance instance) -> instance.running() == null)
            .thenComparing(instance -> instance.good() == null));
    Map<Id, Claim> held = new LinkedHashMap<>();
    Map<Id, Claim> wished = new LinkedHashMap<>();
    for (Instance instance : ranked) {
      instance.held().ifPresent(claim -> held.put(claim.id(), claim));
      instance.wished().ifPresent(claim -> wished.put(claim.id(), claim));
    }
    Arbiter arbiter = new Arbiter(held, wished);
    ranked.forEach(instance -> instance.decide(arbiter));
  }

  Map<String, Plan> plansOf(KindHandle kind) {
    Map<String, Plan> plans = new TreeMap<>();
    instances.forEach(
        (id, instance) -> {
          Plan plan = instance.running();
          if (plan != null && kind.equals(instance.kind())) {
            plans.put(id.name(), plan);
          }
        });
    return Collections.unmodifiableMap(plans);
  }

  /** Plans, and reports what is named and not there as a warning. */
  Report planAndReport(Snapshot snapshot, List<KindHandle> present) {
    plan(snapshot, present);
    return report(snapshot, present, Severity.WARNING);
  }

  /** Reports on the last plan; a reference to what is not there has the given severity. */
  Report report(Snapshot snapshot, List<KindHandle> present, Severity dangling) {
    References references = new References(instances.values(), dangling);
    List<Report.Row> rows =
        instances.values().stream().map(each -> each.row(references.of(each), snapshot)).toList();
    List<Problem> notices = new ArrayList<>(snapshot.notices());
    List<Problem> unknown = new ArrayList<>();
    for (Source source : snapshot.sources()) {
      Id id = source.id();
      if (!instances.containsKey(id) && !home.karaf() && source.place().endsWith(Id.SUFFIX)) {
        notices.addAll(source.faults());
      }
      if (!id.isInstance()) {
        withoutName(source).ifPresent(notices::add);
      } else if (!kinds.containsKey(id.pid())) {
        withoutKind(source, dangling).ifPresent(unknown::add);
      }
    }
    return new Report(snapshot, present, rows, notices, unknown);
  }

  private Optional<Problem> withoutName(Source source) {
    String pid = source.id().pid();
    return kinds.keySet().stream()
        .filter(pid::startsWith)
        .max(Comparator.comparing(String::length))
        .or(() -> Words.nearest(pid, kinds.keySet(), 2))
        .map(kind -> "not used, since it has no -NAME; call it " + kind + "-NAME.cfg")
        .map(message -> new Problem(Severity.WARNING, source.place(), 0, message));
  }

  private Optional<Problem> withoutKind(Source source, Severity severity) {
    String pid = source.id().pid();
    Set<String> pids = kinds.keySet();
    if (!instances.containsKey(source.id()) && Words.nearest(pid, pids, 2).isEmpty()) {
      return Optional.empty();
    }
    // A hyphen in place of a dot moves the end of the PID into the name.
    String stem = source.id().fileName().replace('-', '.');
    String hint =
        Words.didYouMean(pids.stream().filter(stem::startsWith).findAny().orElse(pid), pids);
    String message = "no running bundle knows the PID " + Words.quote(pid);
    return Optional.of(
        source.problem(
            severity, "", message + (hint.isEmpty() ? "; is its bundle installed?" : hint)));
  }

  private static boolean isOurs(String pid) {
    return Words.lower(pid).startsWith(Id.OUR_PIDS);
  }
}
