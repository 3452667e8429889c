package io.ferrule.config.plan;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.event.Message;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.FileContent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The port or the device of a trial, planned once by one kind. It is immutable. */
public final class TrialPlan {
  /** The name by which the device's keys refer to its table. */
  public static final String TABLE = "preview.csv";

  /** No saved instance can have a name that starts so, because of the colon. */
  public static final String NAME_PREFIX = "preview:";

  private final KindHandle kind;
  private final ConfigSource source;
  private final PlanResult result;
  private final List<Problem> problems;
  private final @Nullable Plan plan;

  /** A device's messages go to the listener. */
  public TrialPlan(
      HomeFolders home,
      KindHandle kind,
      ConfigId id,
      ConfigKeys keys,
      FileContent table,
      Consumer<Message> listener) {
    this.kind = kind;
    source =
        ConfigSource.withoutFile(id, kind.role() == Role.PORT ? "port" : "device", keys, List.of());
    result =
        new PlanResult(
            home,
            kind,
            id,
            keys,
            name -> name.equals(TABLE) ? table : FileContent.faulty("is not part of the preview"));
    problems = new ArrayList<>(result.problems(source));
    PlanResult.CheckedPlan checked = result.checked();
    if (checked == null) {
      plan = null;
    } else {
      plan = kind.role() == Role.PORT ? checked.plan() : asTrial(checked, listener);
    }
  }

  private @Nullable Plan asTrial(PlanResult.CheckedPlan checked, Consumer<Message> listener) {
    String why = "this driver cannot read a device before it is saved";
    try {
      if (!checked.enabled()) {
        why = "a disabled device is not read";
      } else {
        Optional<Plan> trial = kind.call("asTrial", any -> checked.plan().asTrial(listener));
        if (trial.isPresent()) {
          return trial.get();
        }
      }
    } catch (KindHandle.CallFailedException e) {
      why = String.valueOf(e.getMessage());
    }
    problems.add(source.problem(Severity.WARNING, "", why));
    return null;
  }

  public KindHandle kind() {
    return kind;
  }

  /** Empty if it cannot run; {@link #problems} says why. */
  public Optional<Plan> plan() {
    return Optional.ofNullable(plan);
  }

  public List<Problem> problems() {
    return List.copyOf(problems);
  }

  public List<PointInfo> points() {
    PlanResult.CheckedPlan checked = result.checked();
    return checked == null ? List.of() : checked.points();
  }

  public Optional<ResourceClaim> claim() {
    return Optional.ofNullable(result.checked()).map(PlanResult.CheckedPlan::claim);
  }

  /** Why it cannot run beside the holders of these claims; empty if it can. */
  public Optional<Problem> conflictWith(List<ResourceClaim> held) {
    for (ResourceClaim other : held) {
      Optional<ResourceClaim.Conflict> conflict = claim().flatMap(mine -> mine.conflictWith(other));
      if (conflict.isPresent()) {
        return Optional.of(
            other.id().name().startsWith(NAME_PREFIX)
                ? source.problem(
                    Severity.ERROR,
                    "",
                    "another preview is using this port; close that page, or wait half a minute")
                : conflict.get().asProblem(source));
      }
    }
    return Optional.empty();
  }
}
