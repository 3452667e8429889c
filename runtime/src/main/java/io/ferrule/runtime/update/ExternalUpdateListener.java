package io.ferrule.runtime.update;

import io.ferrule.runtime.framework.BundleFile;
import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.DaemonThreads;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

/**
 * Saves for the next boot the bundle changes that were not made with {@code ferrule update}, such
 * as those made in the web console or the shell.
 */
final class ExternalUpdateListener implements SynchronousBundleListener, AutoCloseable {
  private static final Logger LOG = Logger.getLogger(ExternalUpdateListener.class.getName());

  /** How long such an update may take to refresh and start the bundles that it has changed. */
  private static final long START_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final FelixContainer container;
  private final BundleStore store;
  private final PackageImportCheck imports;
  private final ReentrantLock updateLock;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(work -> DaemonThreads.daemon("ferrule-updates", work));

  /** A change made while holding {@code updateLock} is ignored, because its maker saves it. */
  ExternalUpdateListener(FelixContainer container, BundleStore store, ReentrantLock updateLock) {
    this.container = container;
    this.store = store;
    this.updateLock = updateLock;
    imports = new PackageImportCheck(container);
  }

  @Override
  public void bundleChanged(BundleEvent event) {
    int type = event.getType();
    boolean matters =
        type == BundleEvent.INSTALLED
            || type == BundleEvent.UPDATED
            || type == BundleEvent.UNINSTALLED;
    if (matters && !updateLock.isHeldByCurrentThread()) {
      try {
        worker.execute(() -> keepChange(event.getBundle()));
      } catch (RejectedExecutionException e) {
        LOG.warning("A bundle changed while the gateway was stopping; the change is not kept");
      }
    }
  }

  private void keepChange(Bundle bundle) {
    String name = bundle.getSymbolicName();
    Optional<String> cause =
        bundle.getState() == Bundle.UNINSTALLED ? Optional.empty() : imports.findMissingPackage();
    cause
        .or(() -> keepOnceStarted(bundle))
        .ifPresent(
            why ->
                LOG.warning("The change to " + name + " will be lost at the next restart: " + why));
  }

  private Optional<String> keepOnceStarted(Bundle bundle) {
    long deadline = System.nanoTime() + START_NANOS;
    Optional<String> cause = tryToKeep(bundle);
    while (cause.isPresent() && !worker.isShutdown() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
      cause = tryToKeep(bundle);
    }
    return cause;
  }

  private Optional<String> tryToKeep(Bundle bundle) {
    updateLock.lock();
    try {
      if (bundle.getState() == Bundle.UNINSTALLED) {
        store.forget(String.valueOf(bundle.getSymbolicName()));
        return Optional.empty();
      }
      if (bundle.getState() != Bundle.ACTIVE) {
        return Optional.of("it is not running");
      }
      BundleStartCheck startCheck = new BundleStartCheck(container);
      Optional<String> cause =
          startCheck.findFailure(bundle, List.of(bundle), startCheck.baselineOfOthers(bundle));
      if (cause.isEmpty()) {
        BundleFile file = BundleFile.verified(FelixCache.jarOf(bundle));
        store.keep(file);
        LOG.info("Kept update: " + file);
      }
      return cause;
    } catch (IOException | IllegalStateException e) {
      return Optional.of(CommandException.explain(e));
    } finally {
      updateLock.unlock();
    }
  }

  @Override
  public void close() {
    worker.shutdown();
  }
}
