package io.ferrule.config;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a kind made of one set of keys and tables. */
final class Attempt {
  private final KeyValues keys;
  private final Map<String, Content> tables;
  private final List<String> answers;
  private final List<Function<Source, Problem>> findings;
  private final @Nullable Checked checked;
  private final boolean crashed;

  /** A plan and all it says of itself, asked for once, while a failure can still refuse it. */
  record Checked(Plan plan, Claim claim, List<PointInfo> points, List<ServedPoint> served) {}

  Attempt(Home home, KindHandle kind, Id id, KeyValues keys, Function<String, Content> shelf) {
    Questions questions = new Questions(home, id.name(), keys, shelf);
    Optional<Checked> result = Optional.empty();
    boolean failed = false;
    try {
      result = kind.call("plan", present -> check(present.plan(questions), questions, kind, id));
    } catch (KindHandle.Failed e) {
      questions.error("", String.valueOf(e.getMessage()));
      failed = true;
    }
    this.keys = keys;
    this.tables = questions.tables();
    this.answers = questions.answers();
    this.findings = questions.findings();
    this.checked = result.orElse(null);
    this.crashed = failed;
  }

  private static Optional<Checked> check(Plan plan, Questions questions, KindHandle kind, Id id) {
    questions.refuseOtherKeys();
    if (questions.isRefused()) {
      return Optional.empty();
    }
    Claim claim =
        new Claim(id, kind.role(), plan.resource().orElse(""), plan.portUse().orElse(null));
    return Optional.of(
        new Checked(plan, claim, List.copyOf(plan.points()), List.copyOf(plan.served())));
  }

  /** Null if the configuration was refused. */
  @Nullable Checked checked() {
    return checked;
  }

  Set<String> tableNames() {
    return tables.keySet();
  }

  boolean hasCrashed() {
    return crashed;
  }

  List<Problem> problems(Source source) {
    return findings.stream().map(finding -> finding.apply(source)).toList();
  }

  LastGood asLastGood(Claim claim) {
    return new LastGood(claim, keys, tables);
  }

  boolean isMadeFrom(KeyValues otherKeys, Function<String, Content> shelf) {
    return keys.equals(otherKeys)
        && tables.entrySet().stream()
            .allMatch(table -> table.getValue().equals(shelf.apply(table.getKey())));
  }

  /** Whether they differ only in defaults that are spelled out, and in their tables' comments. */
  boolean hasSameEffectAs(Attempt other) {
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

  private static boolean haveSameRows(Content a, @Nullable Content b) {
    return b != null && (a.equals(b) || rows(a).equals(rows(b)));
  }

  private static List<String> rows(Content table) {
    return Text.decode(table.bytes()).lines().stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }
}
