package io.ferrule.config.plan;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.MessageText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Decides which configurations run. It does not run or write anything itself, so {@code check} uses
 * it too.
 */
public final class ConfigPlanner {
  private final HomeFolders home;
  private Map<ConfigId, LastGoodConfig> stored;
  private Map<ConfigId, InstanceState> instances = new TreeMap<>();
  private Map<String, KindHandle> kinds = Map.of();
  private final Map<ConfigId, Declaration> disabledDevices = new TreeMap<>();

  public ConfigPlanner(HomeFolders home, Map<ConfigId, LastGoodConfig> stored) {
    this.home = home;
    this.stored = stored;
  }

  /**
   * Plans a snapshot. If two kinds have the same PID, the first is used.
   *
   * @throws KindHandle.GoneException if a kind was unregistered meanwhile; nothing is decided in
   *     that case
   */
  public void plan(ConfigSnapshot snapshot, List<KindHandle> present) {
    kinds = new HashMap<>();
    present.forEach(kind -> kinds.putIfAbsent(kind.pid(), kind));
    Map<ConfigId, InstanceState> next = new TreeMap<>();
    for (ConfigSource source : snapshot.sources()) {
      ConfigId id = source.id();
      boolean known = instances.containsKey(id) || stored.containsKey(id);
      if (id.isInstance() && (known || kinds.containsKey(id.pid()) || isOurs(id.pid()))) {
        InstanceState instance =
            instances.getOrDefault(id, new InstanceState(source, stored.get(id)));
        instance.prepare(home, source, snapshot, kinds.get(id.pid()));
        next.put(id, instance);
      }
    }
    instances = next;
    stored = Map.of();

    List<InstanceState> ranked = new ArrayList<>(instances.values());
    ranked.sort(
        Comparator.comparing((InstanceState instance) -> instance.running() == null)
            .thenComparing(instance -> instance.good() == null)
            // A bridge gives way to the devices and servers of its line.
            .thenComparing(
                instance ->
                    instance.requested().filter(claim -> !claim.shared().isEmpty()).isPresent()));
    Map<ConfigId, ResourceClaim> held = new LinkedHashMap<>();
    Map<ConfigId, ResourceClaim> requested = new LinkedHashMap<>();
    for (InstanceState instance : ranked) {
      instance.held().ifPresent(claim -> held.put(claim.id(), claim));
      instance.requested().ifPresent(claim -> requested.put(claim.id(), claim));
    }
    ClaimResolver resolver = new ClaimResolver(held, requested);
    ranked.forEach(instance -> instance.decide(resolver));
  }

  /**
   * The disabled devices of the last plan. One whose driver is absent stays as it was last seen.
   */
  public DisabledDevices disabledDevices() {
    disabledDevices.keySet().retainAll(instances.keySet());
    Set<String> configured = new HashSet<>();
    instances.forEach(
        (id, instance) -> {
          KindHandle kind = instance.kind();
          if (kind == null || kind.role() == Kind.Role.DEVICE) {
            configured.add(id.name());
          }
          if (kind != null && kind.role() == Kind.Role.DEVICE) {
            disabledDevices.remove(id);
            instance.disabled().ifPresent(plan -> disabledDevices.put(id, declaration(id, plan)));
          }
        });
    return new DisabledDevices(List.copyOf(disabledDevices.values()), configured);
  }

  /** The source is the one that a running driver declares, so that it stays the same device. */
  private static Declaration declaration(ConfigId id, PlanResult.CheckedPlan plan) {
    String port = plan.use().map(PortUse::port).orElse("");
    String source = (port + " " + plan.use().map(PortUse::address).orElse("")).strip();
    List<Declaration.Point> points =
        plan.points().stream()
            .map(info -> new Declaration.Point(info, false, Duration.ZERO))
            .toList();
    return new Declaration(
        id.name(), id.pid(), port, source, points, Duration.ZERO, Duration.ZERO, false);
  }

  /** What the instances of the last plan occupy, with the lines on which they take turns. */
  public List<ResourceClaim> claims() {
    List<ResourceClaim> claims = new ArrayList<>();
    for (InstanceState instance : instances.values()) {
      instance.held().ifPresent(claims::add);
      for (PlanResult.CheckedPlan plan : instance.effectivePlan().stream().toList()) {
        for (PortUse line : plan.sharedPorts().values()) {
          PortUse turns = new PortUse(line.port(), line.protocol(), "its turns", Map.of());
          claims.add(
              new ResourceClaim(plan.claim().id(), plan.claim().role(), "", turns, Map.of()));
        }
      }
    }
    return claims;
  }

  public Map<String, Plan> plansOf(KindHandle kind) {
    Map<String, Plan> plans = new TreeMap<>();
    instances.forEach(
        (id, instance) -> {
          Plan plan = instance.running();
          if (plan != null && kind.equals(instance.kind()) && instance.disabled().isEmpty()) {
            plans.put(id.name(), plan);
          }
        });
    return Collections.unmodifiableMap(plans);
  }

  /** Plans and reports. A reference to a missing port, point or kind is a warning. */
  public PlanReport planAndReport(ConfigSnapshot snapshot, List<KindHandle> present) {
    plan(snapshot, present);
    return report(snapshot, present, Severity.WARNING);
  }

  /**
   * Reports on the last plan. A reference to a missing port, point or kind has the given severity.
   */
  public PlanReport report(ConfigSnapshot snapshot, List<KindHandle> present, Severity dangling) {
    ReferenceChecker references = new ReferenceChecker(instances.values(), dangling);
    List<PlanReport.InstanceReport> rows =
        instances.values().stream().map(each -> each.row(references.of(each), snapshot)).toList();
    List<Problem> notices = new ArrayList<>(snapshot.notices());
    List<Problem> unknown = new ArrayList<>();
    for (ConfigSource source : snapshot.sources()) {
      ConfigId id = source.id();
      if (!instances.containsKey(id) && !home.karaf() && source.place().endsWith(ConfigId.SUFFIX)) {
        notices.addAll(source.faults());
      }
      if (!id.isInstance()) {
        withoutName(source).ifPresent(notices::add);
      } else if (!kinds.containsKey(id.pid())) {
        withoutKind(source, dangling).ifPresent(unknown::add);
      }
    }
    return new PlanReport(snapshot, present, rows, notices, unknown);
  }

  private Optional<Problem> withoutName(ConfigSource source) {
    String pid = source.id().pid();
    return kinds.keySet().stream()
        .filter(pid::startsWith)
        .max(Comparator.comparing(String::length))
        .or(() -> MessageText.nearest(pid, kinds.keySet(), 2))
        .map(kind -> "not used, since it has no -NAME; call it " + kind + "-NAME.cfg")
        .map(message -> new Problem(Severity.WARNING, source.place(), 0, message));
  }

  private Optional<Problem> withoutKind(ConfigSource source, Severity severity) {
    String pid = source.id().pid();
    Set<String> pids = kinds.keySet();
    if (!instances.containsKey(source.id()) && MessageText.nearest(pid, pids, 2).isEmpty()) {
      return Optional.empty();
    }
    // A hyphen in place of a dot moves the end of the PID into the name.
    String stem = source.id().fileName().replace('-', '.');
    String hint =
        MessageText.didYouMean(pids.stream().filter(stem::startsWith).findAny().orElse(pid), pids);
    String message = "no running bundle knows the PID " + MessageText.quote(pid);
    return Optional.of(
        source.problem(
            severity, "", message + (hint.isEmpty() ? "; is its bundle installed?" : hint)));
  }

  private static boolean isOurs(String pid) {
    return MessageText.lower(pid).startsWith(ConfigId.OUR_PIDS);
  }
}
