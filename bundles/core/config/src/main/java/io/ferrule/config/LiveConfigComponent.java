package io.ferrule.config;

import io.ferrule.api.admin.Administration;
import io.ferrule.config.admin.AdministrationService;
import io.ferrule.config.admin.LiveGatewayAccess;
import io.ferrule.config.command.InstanceStatusCommand;
import io.ferrule.config.command.LauncherCommands;
import io.ferrule.config.command.SettledCommand;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.run.KindSupervisor;
import io.ferrule.config.run.KindTracker;
import io.ferrule.config.run.PointDatabaseTracker;
import io.ferrule.config.support.WorkerThread;
import io.ferrule.config.sync.ConfigAdminAdapter;
import io.ferrule.config.sync.ConfigSync;
import io.ferrule.config.sync.ConfigWatcher;
import io.ferrule.config.sync.KarafSync;
import io.ferrule.config.sync.TwoWaySync;
import io.ferrule.internal.update.UpdateClient;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts the watcher, the supervisor and the administration service. It does nothing if the
 * framework was started only for an offline command.
 */
@Component(configurationPolicy = ConfigurationPolicy.IGNORE)
@Capability(
    namespace = "osgi.service",
    effective = "active",
    attribute = "objectClass:List<String>=io.ferrule.api.admin.Administration")
public final class LiveConfigComponent {
  private static final Logger LOG = LoggerFactory.getLogger(LiveConfigComponent.class);
  private static final Duration SWAP_TIMEOUT = Duration.ofSeconds(8);

  private final Deque<Runnable> undo = new ArrayDeque<>();

  @Activate
  public LiveConfigComponent(
      BundleContext context, @Reference ServiceReference<ConfigurationAdmin> adminReference) {
    if (LauncherCommands.isOffline(context)) {
      return;
    }
    try {
      start(context, adminReference);
    } catch (RuntimeException e) {
      // DS does not deactivate what failed to activate, and the threads would go on applying files.
      deactivate();
      throw e;
    }
  }

  private void start(BundleContext context, ServiceReference<ConfigurationAdmin> adminReference) {
    HomeFolders home = HomeFolders.of(context);
    if (!home.karaf() && context.getProperty("ferrule.launched") == null) {
      LOG.info(
          "Ferrule's home is {}, so it reads the .cfg files in {}. To use another folder, set the"
              + " framework property ferrule.home",
          home.etc().getParent(),
          home.etc());
    }
    ConfigAdminAdapter admin = new ConfigAdminAdapter(context.getService(adminReference));
    undo.push(() -> context.ungetService(adminReference));
    KindSupervisor supervisor = new KindSupervisor(home);
    undo.push(supervisor::close);
    EtcFiles etc = new EtcFiles(home);
    String session =
        context.getProperty(Constants.FRAMEWORK_UUID)
            + "/"
            + adminReference.getProperty(Constants.SERVICE_ID);
    ConfigSync sync =
        home.karaf()
            ? new KarafSync(home, etc, admin, KarafSync.savesBy(context::getProperty))
            : new TwoWaySync(home, etc, admin, session, supervisor::hasKind);
    ConfigWatcher watcher = new ConfigWatcher(home, etc, admin, sync, supervisor::accept);
    undo.push(watcher::close);
    ConfigurationListener listener = event -> watcher.rereadConfigAdmin();
    undo.push(context.registerService(ConfigurationListener.class, listener, null)::unregister);

    PointDatabaseTracker points = new PointDatabaseTracker(context, supervisor);
    points.open();
    undo.push(points::close);
    KindTracker kinds = new KindTracker(context, supervisor, watcher);
    kinds.open();
    undo.push(kinds::close);
    AdministrationService administration =
        new AdministrationService(
            home, new LiveGatewayAccess(supervisor, watcher, () -> UpdateClient.find(context)));
    undo.push(() -> supervisor.completeReport().ifPresent(administration::recordAtStop));
    // Stop the supervisor first, or it would treat the closing tracker as the kinds going away.
    undo.push(supervisor::stop);
    WorkerThread historyWriter = new WorkerThread("ferrule-config-history");
    historyWriter.start(
        () -> {
          if (supervisor.isStable()) {
            administration.recordHistory();
          }
        },
        WorkerThread.UNTIL_WOKEN);
    undo.push(historyWriter::close);
    supervisor.start(historyWriter::wake);
    watcher.start();
    undo.push(context.registerService(Administration.class, administration, null)::unregister);
    LauncherCommands.forBackup(administration)
        .forEach(command -> undo.push(LauncherCommands.register(context, command)::unregister));
    undo.push(
        LauncherCommands.register(context, new InstanceStatusCommand(administration))::unregister);
    SettledCommand settled =
        new SettledCommand(supervisor, id -> updatedAt(context, id), SWAP_TIMEOUT);
    undo.push(LauncherCommands.register(context, settled)::unregister);
  }

  @Deactivate
  void deactivate() {
    undo.forEach(Runnable::run);
  }

  private static long updatedAt(BundleContext context, long id) {
    Bundle bundle = context.getBundle(id);
    return bundle == null ? System.currentTimeMillis() : bundle.getLastModified();
  }
}
