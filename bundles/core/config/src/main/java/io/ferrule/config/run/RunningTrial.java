package io.ferrule.config.run;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.ResourceClaim;
import io.ferrule.config.plan.TrialPlan;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One trial. Its user says what to run, and the supervisor's thread plans that. */
final class RunningTrial implements DeviceTrial {
  private static final String PORT_PID = "io.ferrule.port";

  private final String name;
  private final LongSupplier clock;
  private final Runnable applyChange;
  private volatile Request request =
      new Request(Map.of(), "", Map.of(), FileContent.of(new byte[0]));
  private volatile Outcome outcome =
      new Outcome(List.of(), List.of(), List.of(), new TrialReadings());
  private volatile long usedAt;
  private volatile boolean closed;

  // These belong to the supervisor's thread.
  private @Nullable Request planned;
  private @Nullable TrialPlan port;
  private @Nullable TrialPlan device;
  private TrialReadings readings = new TrialReadings();

  private record Request(
      Map<String, String> port, String pid, Map<String, String> keys, FileContent table) {}

  /** What runs is the port, then the device; either may be missing. */
  private record Outcome(
      List<TrialPlan> running,
      List<Problem> problems,
      List<PointInfo> points,
      TrialReadings readings) {}

  /** {@code applyChange} returns when the kinds have their new plans, or after a timeout. */
  RunningTrial(String name, LongSupplier clock, Runnable applyChange) {
    this.name = name;
    this.clock = clock;
    this.applyChange = applyChange;
    usedAt = clock.getAsLong();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void run(
      Map<String, String> portKeys, String pid, Map<String, String> keys, byte[] table) {
    Map<String, String> all = new HashMap<>(keys);
    all.remove("table");
    if (table.length > 0) {
      all.put("table", TrialPlan.TABLE);
    }
    if (!portKeys.isEmpty()) {
      all.put(ResourceClaim.PORT, name);
    }
    request = new Request(Map.copyOf(portKeys), pid, all, FileContent.of(table));
    usedAt = clock.getAsLong();
    applyChange.run();
  }

  @Override
  public State state() {
    long now = clock.getAsLong();
    usedAt = now;
    Outcome last = outcome;
    Status status = closed ? down("the preview has ended") : statusOf(last);
    return new State(
        last.problems(), status, last.points(), last.readings().of(last.points(), status, now));
  }

  private Status statusOf(Outcome last) {
    if (last.running().isEmpty()) {
      return down("it is not being read");
    }
    try {
      return last.running()
          .get(last.running().size() - 1)
          .kind()
          .call("status", kind -> kind.status(name));
    } catch (KindHandle.CallFailedException e) {
      return down(String.valueOf(e.getMessage()));
    } catch (KindHandle.GoneException e) {
      return down("its bundle is not running");
    }
  }

  private static Status down(String why) {
    return new Status(Status.State.DOWN, why, Map.of());
  }

  @Override
  public boolean isOpen() {
    return !closed;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      applyChange.run();
    }
  }

  /** Closes it if nobody has asked for it lately, and returns whether it is closed. */
  boolean closeIfIdle() {
    if (clock.getAsLong() - usedAt > IDLE_LIMIT.toNanos()) {
      closed = true;
    }
    return closed;
  }

  /** Ends it without waiting, for a supervisor that is stopping. */
  void abandon() {
    closed = true;
  }

  /** Decides what runs beside the holders of these claims, and adds its own claims to them. */
  void plan(HomeFolders home, List<KindHandle> kinds, List<ResourceClaim> held) {
    Request wanted = request;
    // An unchanged port keeps its plan, and so stays open.
    if (planned == null || !planned.port().equals(wanted.port()) || isOutdated(port, kinds)) {
      port = null;
    }
    if (!wanted.equals(planned) || isOutdated(device, kinds)) {
      device = null;
    }
    planned = wanted;
    List<Problem> problems = new ArrayList<>();
    if (port == null && !wanted.port().isEmpty()) {
      port = planOf(home, find(kinds, PORT_PID, Role.PORT, problems), wanted.port(), wanted);
    }
    if (device == null && !wanted.pid().isEmpty()) {
      readings = new TrialReadings();
      device =
          planOf(home, find(kinds, wanted.pid(), Role.DEVICE, problems), wanted.keys(), wanted);
    }
    List<TrialPlan> parts = new ArrayList<>();
    Optional.ofNullable(port).ifPresent(parts::add);
    Optional.ofNullable(device).ifPresent(parts::add);
    boolean runs = problems.isEmpty();
    for (TrialPlan part : parts) {
      Optional<Problem> conflict = part.conflictWith(held);
      conflict.ifPresent(problems::add);
      problems.addAll(part.problems());
      runs &= conflict.isEmpty() && part.plan().isPresent();
    }
    if (runs) {
      parts.forEach(part -> part.claim().ifPresent(held::add));
    }
    List<PointInfo> points = device == null ? List.of() : device.points();
    outcome = new Outcome(runs ? parts : List.of(), problems, points, readings);
  }

  /** What this kind has to run for the trial. */
  Optional<Plan> planFor(KindHandle kind) {
    return outcome.running().stream()
        .filter(part -> part.kind().equals(kind))
        .findFirst()
        .flatMap(TrialPlan::plan);
  }

  private static boolean isOutdated(@Nullable TrialPlan part, List<KindHandle> kinds) {
    return part != null && !kinds.contains(part.kind());
  }

  private @Nullable TrialPlan planOf(
      HomeFolders home, @Nullable KindHandle kind, Map<String, String> keys, Request wanted) {
    if (kind == null) {
      return null;
    }
    ConfigId id = new ConfigId(kind.pid(), name);
    return new TrialPlan(home, kind, id, ConfigKeys.of(id, keys), wanted.table(), readings);
  }

  private static @Nullable KindHandle find(
      List<KindHandle> kinds, String pid, Role role, List<Problem> problems) {
    for (KindHandle kind : kinds) {
      if (kind.pid().equals(pid) && kind.role() == role) {
        return kind;
      }
    }
    String what = MessageText.lower(role.name());
    String message = "no running bundle has a " + what + " with the PID " + MessageText.quote(pid);
    problems.add(new Problem(Severity.ERROR, what, 0, message));
    return null;
  }
}
