package io.ferrule.updater.swap;

import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.framework.FaultText;
import io.ferrule.updater.framework.FelixCache;
import io.ferrule.updater.framework.RunningFramework;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;

/** The steps of an update. A jar is saved for the next boot only after it has started. */
final class CheckedUpdate {
  /** Extra disk space for what a bundle unpacks as it starts, and what others write meanwhile. */
  private static final long SPARE_BYTES = 1 << 20;

  private final RunningFramework framework;
  private final UpdateStore store;
  private final PreviousJars previous;
  private final ExternalUpdateListener externalUpdates;
  private final Path scratch;
  private final Path newJar;
  private final Path oldJar;
  private final DiskReservation rollbackSpace;

  /** The new jar was tried and has failed. The message also says how the rollback went. */
  static final class RolledBackException extends Exception {
    private static final long serialVersionUID = 1L;

    RolledBackException(String message) {
      super(message);
    }
  }

  CheckedUpdate(
      RunningFramework framework,
      UpdateStore store,
      PreviousJars previous,
      ExternalUpdateListener externalUpdates,
      Path scratch) {
    this.framework = framework;
    this.store = store;
    this.previous = previous;
    this.externalUpdates = externalUpdates;
    this.scratch = scratch;
    newJar = scratch.resolve("new.jar");
    oldJar = scratch.resolve("old.jar");
    rollbackSpace = new DiskReservation(scratch.resolve("reserve"));
  }

  /**
   * Replaces the bundle, and says what was done.
   *
   * @throws IOException if the jar is refused before anything is changed
   */
  String make(byte[] content) throws IOException, RolledBackException {
    try {
      BundleFile.checkSize(content.length);
      BundleFile file = BundleFile.verified(Files.write(newJar, content));
      Bundle bundle = installed(file.name());
      Files.copy(FelixCache.jarOf(bundle), oldJar, StandardCopyOption.REPLACE_EXISTING);
      requireDiskSpace(2 * (Files.size(newJar) + Files.size(oldJar)) + SPARE_BYTES);
      rollbackSpace.hold(Files.size(oldJar) + SPARE_BYTES);
      // Neither a second upload of one jar nor a jar that never ran is something to go back to.
      boolean oldIsPrevious =
          Files.mismatch(newJar, oldJar) >= 0 && externalUpdates.hasPassedChecks(bundle);
      String done = swap(bundle, file);
      externalUpdates.replaced(bundle);
      if (oldIsPrevious) {
        rollbackSpace.release();
        previous.copyIn(file.name(), oldJar);
      }
      return done;
    } finally {
      DiskReservation.discard(newJar);
      DiskReservation.discard(oldJar);
      rollbackSpace.release();
    }
  }

  /** The framework copies each jar that it is given, so a rollback needs disk space too. */
  private void requireDiskSpace(long bytes) throws IOException {
    if (Files.getFileStore(scratch).getUsableSpace() < bytes) {
      throw new IOException(
          "the disk of %s is too full; an update needs %d MiB free"
              .formatted(scratch, (bytes >> 20) + 1));
    }
  }

  private String swap(Bundle bundle, BundleFile file) throws RolledBackException {
    Version old = bundle.getVersion();
    BundleSwap swap = new BundleSwap(framework, bundle);
    long start = System.nanoTime();
    Optional<String> cause = swap.replaceWith(file.path());
    long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    cause = cause.or(() -> keep(bundle, file));
    if (cause.isPresent()) {
      throw new RolledBackException(
          "the update to " + file + " failed: " + cause.get() + "\n" + undo(swap, bundle, old));
    }
    return "Updated %s from %s to %s in %d ms".formatted(file.name(), old, file.version(), millis)
        + (swap.otherRestartedCount() == 0
            ? ""
            : "; bundles restarted with it: " + swap.otherRestartedCount());
  }

  private String undo(BundleSwap swap, Bundle bundle, Version old) {
    Optional<String> fault = swap.rollBack(oldJar, rollbackSpace);
    if (fault.isEmpty()) {
      return "Version " + old + " is back and running";
    }
    return "Version %s %s (%s); %s"
        .formatted(
            old,
            swap.isUndone() ? "is back but has a fault" : "is not back",
            fault.get(),
            externalUpdates.hasPassedChecks(bundle)
                ? "restart the gateway"
                : "go back to the previous version");
  }

  private Optional<String> keep(Bundle bundle, BundleFile file) {
    try {
      store.keep(bundle, file);
      return Optional.empty();
    } catch (IOException | RuntimeException e) {
      return Optional.of("it cannot be saved: " + FaultText.of(e));
    }
  }

  private Bundle installed(String name) throws IOException {
    List<Bundle> named =
        framework.bundles().stream().filter(b -> name.equals(b.getSymbolicName())).toList();
    if (named.isEmpty()) {
      throw new IOException(name + " is not installed (to add a bundle, " + store.howToAdd() + ")");
    }
    List<Bundle> managed = named.stream().filter(store::manages).toList();
    if (managed.isEmpty()) {
      throw new IOException(
          "here Ferrule updates only its own bundles and their libraries, and not its updater; use"
              + " the host's own tools for "
              + name);
    }
    if (managed.size() > 1) {
      throw new IOException(name + " is installed more than once; uninstall all but one");
    }
    return managed.get(0);
  }
}
