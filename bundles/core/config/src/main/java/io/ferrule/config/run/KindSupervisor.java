package io.ferrule.config.run;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.ConfigPlanner;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.LastGoodConfig;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.WorkerThread;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Plans the latest snapshot and gives each kind its plans to run. Its thread does no file I/O, so a
 * kind that has just been updated gets its plans at once.
 */
public final class KindSupervisor implements AutoCloseable {
  /** The set of kinds counts as stable when none has been added or removed for this long. */
  private static final long STABLE_AFTER_NANOS = SECONDS.toNanos(5);

  private static final long MILLIS_WHILE_UNSTABLE = 500;

  private static final long MILLIS_WITH_TRIALS = 1000;
  private static final long MOST_NANOS_TO_APPLY = SECONDS.toNanos(10);
  private static final long POLL_NANOS = 5_000_000;

  private final TrialRegistry trials;
  private final AtomicLong trialChanges = new AtomicLong();
  private volatile long trialChangesOffered;
  private final LastGoodStore store;
  private final ConfigPlanner planner;
  private final ReportLogger reportLogger;
  private final WorkerThread worker = new WorkerThread("ferrule-config");

  /** At most one thread for each kind, and none when idle. */
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          SECONDS,
          new SynchronousQueue<>(),
          job -> WorkerThread.thread("ferrule-config-run", job));

  private final List<KindRunner> runners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean dirty = new AtomicBoolean();
  private volatile long kindsChanged = System.nanoTime();
  private volatile @Nullable ConfigSnapshot snapshot;
  private final Set<String> justRemoved = ConcurrentHashMap.newKeySet();
  private volatile @Nullable PlanReport report;
  private volatile Consumer<DisabledDevices> disabledListener = devices -> {};
  private volatile @Nullable PlanReport completeReport;
  private boolean wasStable;

  public KindSupervisor(HomeFolders home) {
    this(home, System::nanoTime);
  }

  KindSupervisor(HomeFolders home, LongSupplier trialClock) {
    trials = new TrialRegistry(home, trialClock, this::applyTrials);
    store = new LastGoodStore(home.lastGood());
    planner = new ConfigPlanner(home, store.all());
    reportLogger = new ReportLogger(store.all());
  }

  /** The listener is called after each planning pass while the set of kinds is stable. */
  public void start(Runnable listener) {
    store.start();
    worker.start(
        () -> {
          boolean stable = isStable();
          step(stable);
          if (stable) {
            listener.run();
          }
          long whenStable = trials.isEmpty() ? WorkerThread.UNTIL_WOKEN : MILLIS_WITH_TRIALS;
          return stable ? whenStable : MILLIS_WHILE_UNSTABLE;
        });
  }

  /** Tells the listener the disabled devices: soon, and before the kinds get each set of plans. */
  void reportDisabledTo(Consumer<DisabledDevices> listener) {
    disabledListener = listener;
    wake();
  }

  /** Returns at once; the kind is called on other threads. */
  KindRunner add(Kind<?> kind, long bundle) {
    KindRunner runner = new KindRunner(new KindHandle(kind, bundle), threads);
    runners.add(runner);
    kindsChanged = System.nanoTime();
    wake();
    return runner;
  }

  /** When this returns, the kind is called no more. */
  void remove(KindRunner runner) {
    kindsChanged = System.nanoTime();
    justRemoved.add(runner.kind().pid());
    runners.remove(runner);
    runner.close();
    wake();
  }

  public void accept(ConfigSnapshot newSnapshot) {
    snapshot = newSnapshot;
    wake();
  }

  public DeviceTrial openTrial() throws IOException {
    DeviceTrial trial = trials.open();
    worker.wake();
    return trial;
  }

  /** Returns when the kinds have run what the trials now ask for, or after a timeout. */
  private void applyTrials() {
    long change = trialChanges.incrementAndGet();
    wake();
    long end = System.nanoTime() + MOST_NANOS_TO_APPLY;
    while ((trialChangesOffered < change || !runners.stream().allMatch(KindRunner::isDone))
        && !worker.isClosed()
        && !Thread.currentThread().isInterrupted()
        && System.nanoTime() - end < 0) {
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  public List<KindRunner> runners() {
    return List.copyOf(runners);
  }

  /** Empty until the configuration has been read. */
  public Optional<PlanReport> report() {
    return Optional.ofNullable(report);
  }

  /**
   * The last report for which no kind had just gone away. At a shutdown the kinds may stop first,
   * and without them a refused file cannot be told from a good one.
   */
  public Optional<PlanReport> completeReport() {
    return Optional.ofNullable(completeReport);
  }

  /** Whether no kind has been added or removed recently. */
  public boolean isStable() {
    return System.nanoTime() - kindsChanged >= STABLE_AFTER_NANOS;
  }

  public boolean hasKind(String pid) {
    return runners.stream().anyMatch(runner -> runner.kind().pid().equals(pid));
  }

  /** Stops planning. Running instances keep running, but trials end. */
  public void stop() {
    if (!trials.isEmpty()) {
      trials.abandonAll();
      applyTrials();
    }
    worker.close();
  }

  @Override
  public void close() {
    stop();
    runners.forEach(KindRunner::close);
    threads.shutdown();
    store.close();
  }

  private void wake() {
    dirty.set(true);
    worker.wake();
  }

  private void step(boolean stable) {
    boolean asked = dirty.getAndSet(false);
    long trialChange = trialChanges.get();
    boolean changed = trials.removeEnded() || asked;
    ConfigSnapshot current = snapshot;
    if (current == null || (!changed && stable == wasStable)) {
      return;
    }
    wasStable = stable;
    List<KindRunner> present = runners();
    List<KindHandle> kinds = present.stream().map(KindRunner::kind).toList();
    try {
      planner.plan(current, kinds);
      if (!trials.isEmpty()) {
        trials.plan(kinds, planner.claims());
      }
    } catch (KindHandle.GoneException e) {
      wake();
      return;
    }
    disabledListener.accept(planner.disabledDevices());
    run(present);
    trialChangesOffered = trialChange;
    PlanReport made = planner.report(current, kinds, Severity.WARNING);
    Map<ConfigId, LastGoodConfig> good = made.lastGood();
    store.keep(good);
    reportLogger.record(made, good, stable);
    report = made;
    if (stable && isStable()) {
      justRemoved.clear();
    }
    if (kinds.stream().map(KindHandle::pid).toList().containsAll(justRemoved)) {
      completeReport = made;
    }
  }

  private void run(List<KindRunner> present) {
    List<KindRunner> ports = new ArrayList<>();
    for (KindRunner runner : present) {
      if (runner.kind().role() == Role.PORT && runner.offer(plansOf(runner.kind()), List.of())) {
        ports.add(runner);
      }
    }
    for (KindRunner runner : present) {
      if (runner.kind().role() != Role.PORT) {
        runner.offer(plansOf(runner.kind()), ports);
      }
    }
  }

  private Map<String, Plan> plansOf(KindHandle kind) {
    return trials.addTo(planner.plansOf(kind), kind);
  }
}
