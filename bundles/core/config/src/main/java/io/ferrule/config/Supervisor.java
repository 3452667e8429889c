package io.ferrule.config;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Problem.Severity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the kinds running what the latest snapshot says. Its thread touches no file, so a kind that
 * has just been swapped in gets its plans at once.
 */
final class Supervisor implements AutoCloseable {
  /** How long after a kind has come or gone it is taken that no more will. */
  private static final long CALM = SECONDS.toNanos(5);

  private static final long MILLIS_WHILE_NOT_CALM = 500;

  private final Store store;
  private final Planner planner;
  private final Journal journal;
  private final Worker worker = new Worker("ferrule-config");

  /** At most one thread for each kind, and none when idle. */
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          SECONDS,
          new SynchronousQueue<>(),
          job -> Worker.thread("ferrule-config-run", job));

  private final List<Runner> runners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean dirty = new AtomicBoolean();
  private volatile long kindsChanged = System.nanoTime();
  private volatile @Nullable Snapshot snapshot;
  private volatile @Nullable Report report;
  private boolean wasCalm;

  Supervisor(Home home) {
    store = new Store(home.lastGood());
    planner = new Planner(home, store.all());
    journal = new Journal(store.all());
  }

  /** The listener hears of each report that is made while it is calm. */
  void start(Runnable listener) {
    store.start();
    worker.start(
        () -> {
          boolean calm = isCalm();
          step(calm);
          if (calm) {
            listener.run();
          }
          return calm ? Worker.UNTIL_WOKEN : MILLIS_WHILE_NOT_CALM;
        });
  }

  /** Returns at once; the kind is called on other threads. */
  Runner add(Kind<?> kind, long bundle) {
    Runner runner = new Runner(new KindHandle(kind, bundle), threads);
    runners.add(runner);
    kindsChanged = System.nanoTime();
    wake();
    return runner;
  }

  /** When this returns, the kind is called no more. */
  void remove(Runner runner) {
    runners.remove(runner);
    kindsChanged = System.nanoTime();
    runner.close();
    wake();
  }

  void accept(Snapshot newSnapshot) {
    snapshot = newSnapshot;
    wake();
  }

  List<Runner> runners() {
    return List.copyOf(runners);
  }

  /** Empty until the configuration has been read. */
  Optional<Report> report() {
    return Optional.ofNullable(report);
  }

  /** Whether the kinds have stopped coming and going. */
  boolean isCalm() {
    return System.nanoTime() - kindsChanged >= CALM;
  }

  boolean hasKind(String pid) {
    return runners.stream().anyMatch(runner -> runner.kind().pid().equals(pid));
  }

  /** Decides nothing more. What runs is left running. */
  void stop() {
    worker.close();
  }

  @Override
  public void close() {
    stop();
    runners.forEach(Runner::close);
    threads.shutdown();
    store.close();
  }

  private void wake() {
    dirty.set(true);
    worker.wake();
  }

  private void step(boolean calm) {
    boolean changed = dirty.getAndSet(false);
    Snapshot current = snapshot;
    if (current == null || (!changed && calm == wasCalm)) {
      return;
    }
    wasCalm = calm;
    List<Runner> present = runners();
    List<KindHandle> kinds = present.stream().map(Runner::kind).toList();
    try {
      planner.plan(current, kinds);
    } catch (KindHandle.Gone e) {
      wake();
      return;
    }
    run(present);
    Report made = planner.report(current, kinds, Severity.WARNING);
    Map<Id, LastGood> good = made.lastGood();
    store.keep(good);
    journal.record(made, good, calm);
    report = made;
  }

  private void run(List<Runner> present) {
    List<Runner> ports = new ArrayList<>();
    for (Runner runner : present) {
      if (runner.kind().role() == Role.PORT
          && runner.offer(planner.plansOf(runner.kind()), List.of())) {
        ports.add(runner);
      }
    }
    for (Runner runner : present) {
      if (runner.kind().role() != Role.PORT) {
        runner.offer(planner.plansOf(runner.kind()), ports);
      }
    }
  }
}
