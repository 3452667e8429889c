package io.ferrule.updater.host;

import io.ferrule.internal.state.HomeFolder;
import io.ferrule.internal.update.UpdateClient;
import io.ferrule.updater.framework.RunningFramework;
import io.ferrule.updater.swap.BundleUpdater;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/** Starts the updater, unless the launcher runs one already. */
@Header(name = Constants.BUNDLE_ACTIVATOR, value = "${@class}")
public final class UpdaterActivator implements BundleActivator {
  private @Nullable BundleUpdater updater;

  @Override
  public void start(BundleContext context) throws IOException {
    if (UpdateClient.find(context).isPresent()) {
      return;
    }
    // In the framework's cache, so that the free space that is measured is the cache's.
    Path scratch = Files.createDirectories(context.getDataFile("scratch").toPath());
    Path updates = HomeFolder.data(context::getProperty).resolve("updates");
    updater =
        new BundleUpdater(
            new RunningFramework(context),
            context.getProperty("karaf.base") == null
                ? new FelixUpdateStore(context, updates)
                : new KarafUpdateStore(context, updates),
            scratch);
  }

  @Override
  public void stop(BundleContext context) {
    if (updater != null) {
      updater.close();
    }
  }
}
