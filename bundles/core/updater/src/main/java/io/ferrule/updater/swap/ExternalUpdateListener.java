package io.ferrule.updater.swap;

import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.framework.FaultText;
import io.ferrule.updater.framework.FelixCache;
import io.ferrule.updater.framework.RunningFramework;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.Version;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleRevisions;

/**
 * Follows the bundle changes that are made with other tools, such as Felix's Bundles page or a
 * shell. It checks and saves them, starts what they leave down, and reports what goes wrong. It
 * never rolls one back: the user may be halfway through several updates that belong together.
 */
final class ExternalUpdateListener implements SynchronousBundleListener {
  private static final Logger LOG = Logger.getLogger(ExternalUpdateListener.class.getName());

  /** How long such an update may take to refresh and start the bundles that it has changed. */
  private static final Duration START_TIME = Duration.ofSeconds(10);

  /** After this long with no bundle event, the other tool is taken to have finished. */
  private static final Duration QUIET_TIME = Duration.ofSeconds(1);

  private static final Duration CHECK_INTERVAL = Duration.ofMillis(200);

  private final RunningFramework framework;
  private final UpdateStore store;
  private final PreviousJars previous;
  private final BundleProblems problems;
  private final UpdaterThread thread;
  private final PackageImportCheck imports;

  /** The changes that have not passed the checks. */
  private final Map<Bundle, Change> unchecked = new ConcurrentHashMap<>();

  private final Set<Bundle> awaitingQuiet = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean quietCheckDue = new AtomicBoolean();
  private final AtomicBoolean restartDue = new AtomicBoolean();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private volatile long lastEvent = System.nanoTime();

  /** {@code replaced} is the last version that passed the checks. */
  private record Change(Version replaced, long time, boolean givenUp) {}

  ExternalUpdateListener(
      RunningFramework framework,
      UpdateStore store,
      PreviousJars previous,
      BundleProblems problems,
      UpdaterThread thread) {
    this.framework = framework;
    this.store = store;
    this.previous = previous;
    this.problems = problems;
    this.thread = thread;
    imports = new PackageImportCheck(framework);
  }

  boolean hasPassedChecks(Bundle bundle) {
    return !unchecked.containsKey(bundle) && !problems.isDown(nameOf(bundle));
  }

  /** The updater itself has replaced this bundle. Others may have been waiting for that. */
  void replaced(Bundle bundle) {
    unchecked.remove(bundle);
    problems.clear(nameOf(bundle));
    checkSoon();
  }

  void checkSoon() {
    restartDue.set(true);
    quietCheckDue.set(true);
    schedule();
  }

  @Override
  public void bundleChanged(BundleEvent event) {
    lastEvent = System.nanoTime();
    Bundle bundle = event.getBundle();
    int type = event.getType();
    if (type == BundleEvent.STARTED) {
      problems.started(nameOf(bundle));
      if (unchecked.computeIfPresent(bundle, (key, it) -> pending(it.replaced())) != null) {
        schedule();
      }
    }
    boolean changed =
        type == BundleEvent.INSTALLED
            || type == BundleEvent.UPDATED
            || type == BundleEvent.UNINSTALLED;
    if (!changed || thread.isCurrent()) {
      return;
    }
    if (store.isHostAtWork()) {
      // The host starts what it installs, so only what it has undone needs a look.
      recordHostChange(bundle, type);
      quietCheckDue.set(true);
      schedule();
    } else {
      if (store.manages(bundle)) {
        recordUserChange(bundle, type == BundleEvent.UPDATED);
      }
      checkSoon();
    }
  }

  private void recordUserChange(Bundle bundle, boolean updated) {
    Change earlier = unchecked.get(bundle);
    Version replaced = earlier == null ? bundle.getVersion() : earlier.replaced();
    if (updated && hasPassedChecks(bundle)) {
      replaced = savePreviousJar(bundle).orElse(replaced);
    }
    if (updated) {
      awaitingQuiet.add(bundle);
    }
    problems.clear(nameOf(bundle));
    if (thread.isClosed()) {
      LOG.warning("A bundle changed while the gateway was stopping; the change is not checked");
    } else {
      unchecked.put(bundle, pending(replaced));
    }
  }

  /** A script may have the host undo an update before its check has ended. */
  private void recordHostChange(Bundle bundle, int type) {
    Change overtaken = unchecked.remove(bundle);
    problems.clear(nameOf(bundle));
    if (overtaken != null && !overtaken.givenUp()) {
      List<BundleRevision> newestFirst = bundle.adapt(BundleRevisions.class).getRevisions();
      try {
        BundleRevision undone = newestFirst.get(type == BundleEvent.UPDATED ? 1 : 0);
        store.keepExternal(BundleFile.of(FelixCache.jarOf(undone)), overtaken.replaced());
      } catch (IOException | IndexOutOfBoundsException e) {
        LOG.warning("The update of " + nameOf(bundle) + " was undone: " + FaultText.of(e));
      }
    }
  }

  private static Change pending(Version replaced) {
    return new Change(replaced, System.nanoTime(), false);
  }

  /** It must be done during the event, because Felix deletes the old jar right afterwards. */
  private Optional<Version> savePreviousJar(Bundle bundle) {
    List<BundleRevision> newestFirst = bundle.adapt(BundleRevisions.class).getRevisions();
    if (newestFirst.size() < 2) {
      return Optional.empty();
    }
    BundleRevision old = newestFirst.get(1);
    try {
      if (Files.mismatch(FelixCache.jarOf(old), FelixCache.jarOf(bundle)) >= 0) {
        previous.copyIn(nameOf(bundle), FelixCache.jarOf(old));
      }
    } catch (IOException e) {
      LOG.log(Level.FINE, "The previous jar cannot be read", e);
    }
    return Optional.of(old.getVersion());
  }

  private void schedule() {
    if (scheduled.compareAndSet(false, true)) {
      thread.schedule(this::check, CHECK_INTERVAL);
    }
  }

  private void check() {
    scheduled.set(false);
    unchecked.forEach(this::check);
    boolean quiet = System.nanoTime() - lastEvent > QUIET_TIME.toNanos();
    if (quiet && !thread.isClosed() && quietCheckDue.getAndSet(false)) {
      if (restartDue.getAndSet(false)) {
        Set<Bundle> updated = Set.copyOf(awaitingQuiet);
        awaitingQuiet.removeAll(updated);
        new BundleRestarter(framework, store, problems).startThoseLeftDown(updated);
      }
      reportUndone();
    }
    if (quietCheckDue.get() || unchecked.values().stream().anyMatch(it -> !it.givenUp())) {
      schedule();
    }
  }

  private void check(Bundle bundle, Change change) {
    if (change.givenUp()) {
      return;
    }
    boolean gone = bundle.getState() == Bundle.UNINSTALLED;
    Optional<String> missing = gone ? Optional.empty() : imports.findMissingPackage();
    Optional<String> cause = missing.or(() -> tryToKeep(bundle, change));
    boolean late = System.nanoTime() - change.time() > START_TIME.toNanos() || thread.isClosed();
    if (cause.isEmpty()) {
      if (unchecked.remove(bundle, change) && !gone) {
        problems.clear(nameOf(bundle));
      }
    } else if ((late || missing.isPresent())
        && unchecked.replace(bundle, change, new Change(change.replaced(), change.time(), true))) {
      problems.warn(
          nameOf(bundle),
          "The change to %s %s: %s"
              .formatted(nameOf(bundle), store.fateOfUnchecked(), cause.get()));
    }
  }

  private Optional<String> tryToKeep(Bundle bundle, Change change) {
    try {
      if (bundle.getState() == Bundle.UNINSTALLED) {
        store.forget(nameOf(bundle));
        return Optional.empty();
      }
      if (bundle.getState() != Bundle.ACTIVE) {
        return Optional.of("it is not running");
      }
      BundleStartCheck startCheck = new BundleStartCheck(framework);
      Optional<String> cause =
          startCheck.findFailure(bundle, List.of(bundle), startCheck.baselineOfOthers(bundle));
      BundleFile jar = BundleFile.verified(FelixCache.jarOf(bundle));
      if (!change.equals(unchecked.get(bundle))) {
        return Optional.of("it has changed again");
      }
      if (cause.isEmpty()) {
        store.keepExternal(jar, change.replaced());
      }
      return cause;
    } catch (IOException | IllegalStateException e) {
      return Optional.of(FaultText.of(e));
    }
  }

  /** The jar that was undone becomes the previous one, so that one click brings it back. */
  private void reportUndone() {
    List<Bundle> settled = framework.bundles().stream().filter(this::hasPassedChecks).toList();
    try {
      for (BundleFile jar : store.undone(settled)) {
        previous.copyIn(jar.name(), jar.path());
        Files.delete(jar.path());
        problems.warn(
            jar.name(),
            "Karaf has undone the update to "
                + jar
                + ", and has put its feature's version back. To make the update last, go back to "
                + jar.version()
                + " on the Drivers page, or use ferrule:update");
      }
    } catch (IOException e) {
      LOG.warning("Cannot check whether an update was undone: " + FaultText.of(e));
    }
  }

  private static String nameOf(Bundle bundle) {
    return String.valueOf(bundle.getSymbolicName());
  }
}
