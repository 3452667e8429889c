package io.ferrule.updater.swap;

import io.ferrule.internal.update.BundleUpdates;
import io.ferrule.internal.update.UpdateService;
import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.framework.FaultText;
import io.ferrule.updater.framework.RunningFramework;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.ServiceRegistration;

/**
 * Updates bundles one at a time, and logs who asked. The work is done on the updater's own thread,
 * since an update may stop the console or shell that asked for it, and must still be finished.
 */
public final class BundleUpdater implements BundleUpdates, AutoCloseable {
  private static final Logger LOG = Logger.getLogger(BundleUpdater.class.getName());
  private static final String STOPPING = "the gateway is stopping";

  private final RunningFramework framework;
  private final UpdaterThread thread = new UpdaterThread();
  private final PreviousJars previous;
  private final BundleProblems problems = new BundleProblems();
  private final BundleList list;
  private final ExternalUpdateListener externalUpdates;
  private final CheckedUpdate checkedUpdate;
  private final ServiceRegistration<?> service;
  private volatile @Nullable UpdateOutcome last;

  /** {@code scratch} is an existing folder for files that last for one update. */
  public BundleUpdater(RunningFramework framework, UpdateStore store, Path scratch) {
    this.framework = framework;
    previous = new PreviousJars(store.previousJars());
    list = new BundleList(framework, store, previous, problems);
    externalUpdates = new ExternalUpdateListener(framework, store, previous, problems, thread);
    checkedUpdate = new CheckedUpdate(framework, store, previous, externalUpdates, scratch);
    framework.context().addBundleListener(externalUpdates);
    externalUpdates.checkSoon();
    service = UpdateService.register(framework.context(), this);
  }

  @Override
  public List<InstalledBundle> bundles() {
    return list.all();
  }

  @Override
  public List<BundleProblem> problems() {
    return problems.all();
  }

  @Override
  public Optional<UpdateOutcome> lastOutcome() {
    return Optional.ofNullable(last);
  }

  @Override
  public UpdateOutcome update(String source, byte[] jar, String origin)
      throws InterruptedException {
    return run(source, () -> jar, origin);
  }

  @Override
  public UpdateOutcome goBack(String name, String version, String origin)
      throws InterruptedException {
    return run(name, () -> previousJar(name, version), origin);
  }

  private byte[] previousJar(String name, String version) throws IOException {
    BundleFile jar =
        previous.of(name).orElseThrow(() -> new IOException("no previous version of it is saved"));
    if (!version.isEmpty() && !version.equals(jar.version().toString())) {
      throw new IOException("its previous version is " + jar.version() + ", not " + version);
    }
    return Files.readAllBytes(jar.path());
  }

  private interface JarSource {
    byte[] read() throws IOException;
  }

  private UpdateOutcome run(String source, JarSource jar, String origin)
      throws InterruptedException {
    try {
      return thread.submit(() -> attempt(source, jar, origin)).get();
    } catch (RejectedExecutionException e) {
      return report(false, refusal(source, STOPPING), origin);
    } catch (ExecutionException e) {
      LOG.log(Level.SEVERE, "An update ended with an error", e.getCause());
      return report(false, source + ": the update ended with " + e.getCause(), origin);
    }
  }

  private UpdateOutcome attempt(String source, JarSource jar, String origin) {
    try {
      if (thread.isClosed()) {
        throw new IOException(STOPPING);
      }
      return report(true, checkedUpdate.make(jar.read()), origin);
    } catch (CheckedUpdate.RolledBackException e) {
      return report(false, String.valueOf(e.getMessage()), origin);
    } catch (IOException e) {
      return report(false, refusal(source, FaultText.of(e)), origin);
    }
  }

  private static String refusal(String source, String cause) {
    return source + ": " + cause + "; nothing was changed";
  }

  private UpdateOutcome report(boolean updated, String message, String origin) {
    String line = (updated ? "" : "Not updated: ") + message + " (by " + origin + ")";
    LOG.log(updated ? Level.INFO : Level.WARNING, BundleProblems.oneLine(line));
    UpdateOutcome outcome = new UpdateOutcome(updated, message, origin, Instant.now());
    last = outcome;
    return outcome;
  }

  /** Waits for a running update, so that the gateway never stops in the middle of one. */
  @Override
  public void close() {
    thread.close();
    try {
      service.unregister();
      framework.context().removeBundleListener(externalUpdates);
    } catch (IllegalStateException e) {
      LOG.log(Level.FINE, "The framework has stopped already", e);
    }
  }
}
