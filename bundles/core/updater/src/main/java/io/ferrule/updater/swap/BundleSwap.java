package io.ferrule.updater.swap;

import io.ferrule.updater.framework.FaultText;
import io.ferrule.updater.framework.FelixCache;
import io.ferrule.updater.framework.RunningFramework;
import io.ferrule.updater.framework.StartGroup;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** Replaces a bundle's jar, and restarts only the bundles that use its classes. */
final class BundleSwap {
  private static final int REFRESH_SECONDS = 30;

  private final RunningFramework framework;
  private final BundleStartCheck startCheck;
  private final Bundle bundle;
  private final BundleStartCheck.ComponentBaseline before;

  /** Collected once, because after a failed attempt they are stopped and no longer wired to it. */
  private final Set<Bundle> restarted = new LinkedHashSet<>();

  private boolean replaced;

  BundleSwap(RunningFramework framework, Bundle bundle) {
    this.framework = framework;
    this.bundle = bundle;
    startCheck = new BundleStartCheck(framework);
    before = startCheck.baseline(bundle);
    restarted.add(bundle);
    for (Bundle user : framework.wiring().getDependencyClosure(List.of(bundle))) {
      if (user.getState() == Bundle.ACTIVE && user.getBundleId() != 0) {
        restarted.add(user);
      }
    }
  }

  /** How many other bundles have to restart. */
  int otherRestartedCount() {
    return restarted.size() - 1;
  }

  /** Replaces the jar. Returns the cause if the new one has not started. */
  Optional<String> replaceWith(Path jar) {
    return attempt(
        () -> {
          update(jar);
          replaced = true;
        });
  }

  /**
   * Undoes {@link #replaceWith}. The reserved disk space is freed at the last moment, so that no
   * other program takes it.
   */
  Optional<String> rollBack(Path previous, DiskReservation reserve) {
    return attempt(
        () -> {
          reserve.release();
          if (replaced) {
            update(previous);
            replaced = false;
          }
        });
  }

  /** Whether the bundle has the jar that it had before the swap. */
  boolean isUndone() {
    return !replaced;
  }

  private interface BundleChange {
    void make() throws BundleException, IOException;
  }

  private Optional<String> attempt(BundleChange whileStopped) {
    try {
      stopAll();
      whileStopped.make();
      if (!framework.wiring().getRemovalPendingBundles().isEmpty()) {
        refresh();
      }
      // Resolve it first, so that the error names the new jar and not one of its users.
      if (otherRestartedCount() > 0 && !framework.wiring().resolveBundles(List.of(bundle))) {
        RunningFramework.start(bundle);
      }
      return startAll().or(() -> startCheck.findFailure(bundle, restarted, before));
    } catch (BundleException e) {
      return Optional.of(explain(bundle, e));
    } catch (IOException | RuntimeException | LinkageError e) {
      return Optional.of(FaultText.of(e));
    }
  }

  private void update(Path jar) throws BundleException, IOException {
    // A failed upload in the web console may have left a partial revision too.
    FelixCache.deletePartialRevision(framework.context(), bundle);
    try (InputStream in = Files.newInputStream(jar)) {
      bundle.update(in);
    } catch (BundleException e) {
      FelixCache.deletePartialRevision(framework.context(), bundle);
      throw e.getCause() instanceof IOException cause
          ? new IOException("it cannot be stored: " + FaultText.of(cause), e)
          : new IOException(explain(bundle, e), e);
    }
  }

  private void stopAll() {
    for (Bundle each : StartGroup.inStopOrder(restarted)) {
      RunningFramework.stop(each);
    }
  }

  /** Goes on after a failure, because a rollback uses this too. Returns the first cause. */
  private Optional<String> startAll() {
    Optional<String> first = Optional.empty();
    for (Bundle each : StartGroup.inStartOrder(restarted)) {
      try {
        RunningFramework.start(each);
      } catch (BundleException e) {
        first = first.or(() -> Optional.of(explain(each, e)));
      }
    }
    return first;
  }

  private void refresh() throws IOException {
    CountDownLatch done = new CountDownLatch(1);
    framework.wiring().refreshBundles(List.of(bundle), event -> done.countDown());
    try {
      if (!done.await(REFRESH_SECONDS, TimeUnit.SECONDS)) {
        throw new IOException("the framework did not rewire within " + REFRESH_SECONDS + " s");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the swap was interrupted", e);
    }
  }

  private String explain(Bundle failed, BundleException fault) {
    return FaultText.ofStart(failed.equals(bundle) ? "it" : failed.getSymbolicName(), fault);
  }
}
