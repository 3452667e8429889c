package io.ferrule.config.plan;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.TextFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The result of asking a kind to plan one set of keys and tables: a checked plan, or the problems
 * that refuse it.
 */
final class PlanResult {
  private final ConfigKeys keys;
  private final Map<String, FileContent> tables;
  private final List<String> answers;
  private final List<Function<ConfigSource, Problem>> findings;
  private final @Nullable CheckedPlan checked;
  private final boolean crashed;

  /**
   * A plan with its claim and points. They are read once, during planning, so that an exception
   * from the plan can still refuse the configuration. A disabled plan claims only its name.
   */
  record CheckedPlan(
      Plan plan,
      boolean enabled,
      Optional<PortUse> use,
      ResourceClaim claim,
      List<PointInfo> points,
      List<ServedPoint> served,
      Map<String, PortUse> sharedPorts) {}

  PlanResult(
      HomeFolders home,
      KindHandle kind,
      ConfigId id,
      ConfigKeys keys,
      Function<String, FileContent> tableLoader) {
    RecordingSettings recorder = new RecordingSettings(home, id.name(), keys, tableLoader);
    Optional<CheckedPlan> result = Optional.empty();
    boolean failed = false;
    try {
      result = kind.call("plan", present -> check(present.plan(recorder), recorder, kind, id));
    } catch (KindHandle.CallFailedException e) {
      recorder.error("", String.valueOf(e.getMessage()));
      failed = true;
    }
    this.keys = keys;
    this.tables = recorder.tables();
    this.answers = recorder.answers();
    this.findings = recorder.findings();
    this.checked = result.orElse(null);
    this.crashed = failed;
  }

  private static Optional<CheckedPlan> check(
      Plan plan, RecordingSettings recorder, KindHandle kind, ConfigId id) {
    boolean enabled = kind.role() == Kind.Role.PORT || recorder.readEnabled();
    recorder.refuseOtherKeys();
    if (recorder.isRefused()) {
      return Optional.empty();
    }
    ResourceClaim claim =
        enabled
            ? new ResourceClaim(
                id,
                kind.role(),
                plan.resource().orElse(""),
                plan.portUse().orElse(null),
                Map.copyOf(plan.sharedPorts()))
            : new ResourceClaim(id, kind.role(), "", null, Map.of());
    return Optional.of(
        new CheckedPlan(
            plan,
            enabled,
            plan.portUse(),
            claim,
            List.copyOf(plan.points()),
            List.copyOf(plan.served()),
            Map.copyOf(plan.sharedPorts())));
  }

  /** Null if the configuration was refused. */
  @Nullable CheckedPlan checked() {
    return checked;
  }

  Set<String> tableNames() {
    return tables.keySet();
  }

  boolean hasCrashed() {
    return crashed;
  }

  List<Problem> problems(ConfigSource source) {
    return findings.stream().map(finding -> finding.apply(source)).toList();
  }

  LastGoodConfig asLastGood(ResourceClaim claim) {
    return new LastGoodConfig(claim, keys, tables);
  }

  boolean isMadeFrom(ConfigKeys otherKeys, Function<String, FileContent> tableLoader) {
    return keys.equals(otherKeys)
        && tables.entrySet().stream()
            .allMatch(table -> table.getValue().equals(tableLoader.apply(table.getKey())));
  }

  /**
   * Whether the two results differ only in keys that are set to their default, and in comments and
   * blank lines of their tables.
   */
  boolean hasSameEffectAs(PlanResult other) {
    return checked != null
        && other.checked != null
        && answers.equals(other.answers)
        && checked.points().equals(other.checked.points())
        && withoutLines(checked.served()).equals(withoutLines(other.checked.served()))
        && tables.entrySet().stream()
            .allMatch(table -> haveSameRows(table.getValue(), other.tables.get(table.getKey())));
  }

  private static List<ServedPoint> withoutLines(List<ServedPoint> served) {
    return served.stream()
        .map(
            row -> new ServedPoint(row.point(), row.address(), row.encoding(), row.access(), "", 0))
        .toList();
  }

  private static boolean haveSameRows(FileContent a, @Nullable FileContent b) {
    return b != null && (a.equals(b) || rows(a).equals(rows(b)));
  }

  private static List<String> rows(FileContent table) {
    return TextFile.decode(table.bytes()).lines().stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }
}
