package io.ferrule.config.run;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.Plan;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.ResourceClaim;
import io.ferrule.config.plan.TrialPlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;

/**
 * The open trials. They are planned after the saved configuration and apart from it, so they are in
 * no report, export or history, and cannot take anything from a saved instance.
 */
final class TrialRegistry {
  private static final int MOST_TRIALS = 4;

  private final HomeFolders home;
  private final LongSupplier clock;
  private final Runnable applyChange;
  private final List<RunningTrial> trials = new CopyOnWriteArrayList<>();
  private long opened;

  TrialRegistry(HomeFolders home, LongSupplier clock, Runnable applyChange) {
    this.home = home;
    this.clock = clock;
    this.applyChange = applyChange;
  }

  synchronized DeviceTrial open() throws IOException {
    if (trials.stream().filter(RunningTrial::isOpen).count() >= MOST_TRIALS) {
      throw new IOException(
          MOST_TRIALS + " previews are open already; close one, or wait half a minute");
    }
    RunningTrial trial = new RunningTrial(TrialPlan.NAME_PREFIX + ++opened, clock, applyChange);
    trials.add(trial);
    return trial;
  }

  boolean isEmpty() {
    return trials.isEmpty();
  }

  /** Forgets the trials that are closed or idle, and returns whether there were any. */
  boolean removeEnded() {
    return trials.removeIf(RunningTrial::closeIfIdle);
  }

  void abandonAll() {
    trials.forEach(RunningTrial::abandon);
  }

  /** The older trial wins where two need the same port. */
  void plan(List<KindHandle> kinds, List<ResourceClaim> saved) {
    List<ResourceClaim> held = new ArrayList<>(saved);
    trials.forEach(trial -> trial.plan(home, kinds, held));
  }

  /** A kind's saved plans, and those of the trials. */
  Map<String, Plan> addTo(Map<String, Plan> saved, KindHandle kind) {
    Map<String, Plan> plans = new TreeMap<>(saved);
    trials.forEach(
        trial -> trial.planFor(kind).ifPresent(plan -> plans.putIfAbsent(trial.name(), plan)));
    return Collections.unmodifiableMap(plans);
  }
}
