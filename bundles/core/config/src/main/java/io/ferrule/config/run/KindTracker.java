package io.ferrule.config.run;

import io.ferrule.api.config.Kind;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.sync.ConfigWatcher;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tracks the {@link Kind} services, and adds them to and removes them from the supervisor. */
public final class KindTracker extends ServiceTracker<Kind<?>, KindRunner> {
  private static final Logger LOG = LoggerFactory.getLogger(KindTracker.class);

  private final KindSupervisor supervisor;
  private final ConfigWatcher watcher;

  public KindTracker(BundleContext context, KindSupervisor supervisor, ConfigWatcher watcher) {
    super(context, Kind.class.getName(), null);
    this.supervisor = supervisor;
    this.watcher = watcher;
  }

  /**
   * Gets the service through its own bundle's context, and holds it until it is unregistered.
   * Otherwise DS would deactivate a delayed component, and all that it runs, when this bundle
   * stops.
   */
  @Override
  public @Nullable KindRunner addingService(ServiceReference<Kind<?>> reference) {
    Bundle bundle = reference.getBundle();
    BundleContext owner = bundle == null ? null : bundle.getBundleContext();
    try {
      Kind<?> kind = owner == null ? null : owner.getService(reference);
      if (bundle == null || kind == null) {
        return null;
      }
      KindRunner runner = supervisor.add(kind, bundle.getBundleId());
      if (!runner.kind().pid().startsWith(ConfigId.OUR_PIDS)) {
        // Config Admin's configurations for this PID need files, which was not known before.
        watcher.rereadConfigAdmin();
      }
      return runner;
    } catch (RuntimeException | LinkageError e) {
      LOG.error("{} offers a kind that cannot be used: {}", bundle, e.toString());
      return null;
    }
  }

  @Override
  public void removedService(ServiceReference<Kind<?>> reference, KindRunner runner) {
    supervisor.remove(runner);
  }
}
