package io.ferrule.config;

import io.ferrule.api.admin.Administration;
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

/** Ties the watcher and the supervisor to the framework, unless that was started only to check. */
@Component(configurationPolicy = ConfigurationPolicy.IGNORE)
@Capability(
    namespace = "osgi.service",
    effective = "active",
    attribute = "objectClass:List<String>=io.ferrule.api.admin.Administration")
public final class LiveComponent {
  private static final Duration SWAP_PATIENCE = Duration.ofSeconds(8);

  private final Deque<Runnable> undo = new ArrayDeque<>();

  @Activate
  public LiveComponent(
      BundleContext context, @Reference ServiceReference<ConfigurationAdmin> adminReference) {
    if (Commands.isOffline(context)) {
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
    Home home = Home.of(context);
    Admin admin = new Admin(context.getService(adminReference));
    undo.push(() -> context.ungetService(adminReference));
    Supervisor supervisor = new Supervisor(home);
    undo.push(supervisor::close);
    Etc etc = new Etc(home);
    String session =
        context.getProperty(Constants.FRAMEWORK_UUID)
            + "/"
            + adminReference.getProperty(Constants.SERVICE_ID);
    Sync sync =
        home.karaf()
            ? new KarafSync(home, etc, admin, KarafSync.savesBy(context::getProperty))
            : new TwoWaySync(home, etc, admin, session, supervisor::hasKind);
    Watcher watcher = new Watcher(home, etc, admin, sync, supervisor::accept);
    undo.push(watcher::close);
    ConfigurationListener listener = event -> watcher.poke();
    undo.push(context.registerService(ConfigurationListener.class, listener, null)::unregister);

    KindTracker kinds = new KindTracker(context, supervisor, watcher);
    kinds.open();
    undo.push(kinds::close);
    // Stopping the supervisor first keeps it from taking the tracker's end for the kinds' own.
    undo.push(supervisor::stop);
    Desk desk = new Desk(home, new LiveSite(supervisor, watcher));
    Worker historian = new Worker("ferrule-config-history");
    historian.start(
        () -> {
          if (supervisor.isCalm()) {
            desk.remember();
          }
        },
        Worker.UNTIL_WOKEN);
    undo.push(historian::close);
    supervisor.start(historian::wake);
    watcher.start();
    undo.push(context.registerService(Administration.class, desk, null)::unregister);
    Commands.forBackup(desk)
        .forEach(command -> undo.push(Commands.offer(context, command)::unregister));
    undo.push(Commands.offer(context, new StatusCommand(desk))::unregister);
    SettledCommand settled =
        new SettledCommand(supervisor, id -> updatedAt(context, id), SWAP_PATIENCE);
    undo.push(Commands.offer(context, settled)::unregister);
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
