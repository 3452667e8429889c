package io.ferrule.runtime.update;

import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.framework.StartGroup;
import io.ferrule.runtime.host.CommandException;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** Replaces a bundle's jar, and restarts only the bundles that use its classes. */
final class BundleSwap {
  private static final int REFRESH_SECONDS = 30;
  private static final Pattern MISSING_PACKAGE =
      Pattern.compile("osgi\\.wiring\\.package=([^)]+)\\)(?:\\(version>=([^)]+)\\))?");

  private final FelixContainer container;
  private final BundleStartCheck startCheck;
  private final Bundle bundle;
  private final BundleStartCheck.ComponentBaseline before;

  /** Collected once, because after a failed attempt they are stopped and no longer wired to it. */
  private final Set<Bundle> restarted = new LinkedHashSet<>();

  private boolean replaced;

  BundleSwap(FelixContainer container, Bundle bundle) {
    this.container = container;
    this.bundle = bundle;
    startCheck = new BundleStartCheck(container);
    before = startCheck.baseline(bundle);
    restarted.add(bundle);
    for (Bundle user : container.wiring().getDependencyClosure(List.of(bundle))) {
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
      if (!container.wiring().getRemovalPendingBundles().isEmpty()) {
        refresh();
      }
      // Resolve it first, so that the error names the new jar and not one of its users.
      if (otherRestartedCount() > 0 && !container.wiring().resolveBundles(List.of(bundle))) {
        FelixContainer.start(bundle);
      }
      return startAll().or(() -> startCheck.findFailure(bundle, restarted, before));
    } catch (BundleException e) {
      return Optional.of(explain(bundle, e));
    } catch (IOException | RuntimeException | LinkageError e) {
      return Optional.of(CommandException.explain(e));
    }
  }

  private void update(Path jar) throws BundleException, IOException {
    // A failed upload in the web console may have left a partial revision too.
    FelixCache.deletePartialRevision(container, bundle);
    try (InputStream in = Files.newInputStream(jar)) {
      bundle.update(in);
    } catch (BundleException e) {
      FelixCache.deletePartialRevision(container, bundle);
      throw e.getCause() instanceof IOException cause
          ? new IOException("it cannot be stored: " + CommandException.explain(cause), e)
          : new IOException(explain(bundle, e), e);
    }
  }

  private void stopAll() {
    for (Bundle each : StartGroup.inStopOrder(restarted)) {
      FelixContainer.stop(each);
    }
  }

  /** Goes on after a failure, because a rollback uses this too. Returns the first cause. */
  private Optional<String> startAll() {
    Optional<String> first = Optional.empty();
    for (Bundle each : StartGroup.inStartOrder(restarted)) {
      try {
        FelixContainer.start(each);
      } catch (BundleException e) {
        first = first.or(() -> Optional.of(explain(each, e)));
      }
    }
    return first;
  }

  private void refresh() throws IOException {
    CountDownLatch done = new CountDownLatch(1);
    container.wiring().refreshBundles(List.of(bundle), event -> done.countDown());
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
    String who = failed.equals(bundle) ? "it" : failed.getSymbolicName();
    if (fault.getType() == BundleException.RESOLVE_ERROR) {
      Matcher missing = MISSING_PACKAGE.matcher(String.valueOf(fault.getMessage()));
      return missing.find()
          ? "%s does not resolve: it needs the package %s%s, which no bundle here offers"
              .formatted(
                  who, missing.group(1), missing.group(2) == null ? "" : " " + missing.group(2))
          : who + " does not resolve: " + fault.getMessage();
    }
    Throwable cause = fault.getCause();
    return who + " did not start: " + (cause == null ? fault.getMessage() : cause);
  }
}
