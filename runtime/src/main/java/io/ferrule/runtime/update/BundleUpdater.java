package io.ferrule.runtime.update;

import io.ferrule.runtime.framework.BundleFile;
import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;

/** Updates bundles one at a time. A jar is saved for the next boot only after it has started. */
public final class BundleUpdater implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(BundleUpdater.class.getName());

  /** Extra disk space for what a bundle unpacks as it starts, and what others write meanwhile. */
  private static final long SPARE_BYTES = 1 << 20;

  private final FelixContainer container;
  private final BundleStore store;
  private final Path scratch;
  private final DiskReservation rollbackSpace;
  private final ExternalUpdateListener externalUpdates;
  private final ReentrantLock updateLock = new ReentrantLock(true);
  private volatile boolean closed;

  public BundleUpdater(FelixContainer container, BundleStore store, Path scratch) {
    this.container = container;
    this.store = store;
    this.scratch = scratch;
    rollbackSpace = new DiskReservation(scratch.resolve("reserve"));
    externalUpdates = new ExternalUpdateListener(container, store, updateLock);
    container.context().addBundleListener(externalUpdates);
  }

  /**
   * Replaces a bundle, or leaves everything as it was.
   *
   * @param source what the user called the jar
   * @return a message that says what was done
   */
  public String update(String source, byte[] content) throws CommandException {
    Path offered = scratch.resolve("new.jar");
    Path previous = scratch.resolve("old.jar");
    updateLock.lock();
    try {
      BundleFile file;
      Bundle bundle;
      try {
        if (closed) {
          throw new IOException("the gateway is stopping");
        }
        file = BundleFile.verified(Files.write(offered, content));
        bundle = installed(file.name());
        Files.copy(FelixCache.jarOf(bundle), previous, StandardCopyOption.REPLACE_EXISTING);
        requireDiskSpace(2 * (Files.size(offered) + Files.size(previous)) + SPARE_BYTES);
        rollbackSpace.hold(Files.size(previous) + SPARE_BYTES);
      } catch (IOException e) {
        throw new CommandException(
            source + ": " + CommandException.explain(e) + "; nothing was changed");
      }
      return swap(bundle, file, previous);
    } finally {
      HostFiles.discard(offered);
      HostFiles.discard(previous);
      rollbackSpace.release();
      updateLock.unlock();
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

  private String swap(Bundle bundle, BundleFile file, Path previous) throws CommandException {
    Version old = bundle.getVersion();
    BundleSwap swap = new BundleSwap(container, bundle);
    long start = System.nanoTime();
    Optional<String> cause = swap.replaceWith(file.path());
    long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    cause = cause.or(() -> keep(file));
    if (cause.isPresent()) {
      String outcome = undo(swap, previous, old);
      LOG.warning("The update to " + file + " failed: " + cause.get() + ". " + outcome);
      throw new CommandException(
          "the update to " + file + " failed: " + cause.get() + "\n" + outcome);
    }
    String done =
        "Updated %s from %s to %s in %d ms".formatted(file.name(), old, file.version(), millis)
            + (swap.otherRestartedCount() == 0
                ? ""
                : "; bundles restarted with it: " + swap.otherRestartedCount());
    LOG.info(done);
    return done;
  }

  private String undo(BundleSwap swap, Path previous, Version old) {
    Optional<String> fault = swap.rollBack(previous, rollbackSpace);
    if (fault.isEmpty()) {
      return "Version " + old + " is back and running";
    }
    return "Version %s %s (%s); restart the gateway"
        .formatted(old, swap.isUndone() ? "is back but has a fault" : "is not back", fault.get());
  }

  private Optional<String> keep(BundleFile file) {
    try {
      store.keep(file);
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("it cannot be saved: " + CommandException.explain(e));
    }
  }

  private Bundle installed(String name) throws IOException {
    return container.bundles().stream()
        .filter(bundle -> name.equals(bundle.getSymbolicName()))
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    name
                        + " is not installed (to add a bundle, put it in the home's bundles/"
                        + " folder and restart)"));
  }

  /** Waits for a running update, so that the gateway never stops in the middle of one. */
  @Override
  public void close() {
    closed = true;
    updateLock.lock();
    try {
      externalUpdates.close();
    } finally {
      updateLock.unlock();
    }
  }
}
