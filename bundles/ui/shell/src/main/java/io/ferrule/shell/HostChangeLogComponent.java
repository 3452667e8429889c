package io.ferrule.shell;

import io.ferrule.internal.user.CurrentUser;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs who changes a bundle or a configuration with Gogo's or Karaf's own commands, or on the own
 * pages of Karaf's web console. Both listeners run on the thread that makes the change.
 */
@Component(immediate = true, service = SynchronousConfigurationListener.class)
public final class HostChangeLogComponent implements SynchronousConfigurationListener {
  private static final Logger LOG = LoggerFactory.getLogger(HostChangeLogComponent.class);

  private final BundleContext context;
  private final boolean karaf;
  private final SynchronousBundleListener bundles = this::bundleChanged;

  @Activate
  public HostChangeLogComponent(BundleContext context) {
    this.context = context;
    karaf = context.getProperty("karaf.etc") != null;
    context.addBundleListener(bundles);
  }

  @Deactivate
  void stop() {
    context.removeBundleListener(bundles);
  }

  private void bundleChanged(BundleEvent event) {
    Bundle bundle = event.getBundle();
    String subject = "bundle " + bundle.getSymbolicName() + " " + bundle.getVersion();
    switch (event.getType()) {
      case BundleEvent.INSTALLED -> log(subject, "installed");
      case BundleEvent.UPDATED -> log(subject, "updated");
      case BundleEvent.UNINSTALLED -> log(subject, "uninstalled");
      case BundleEvent.STARTED -> log(subject, "started");
      case BundleEvent.STOPPED -> log(subject, "stopped");
      default -> {}
    }
  }

  @Override
  public void configurationEvent(ConfigurationEvent event) {
    switch (event.getType()) {
      case ConfigurationEvent.CM_UPDATED -> log("configuration " + event.getPid(), "changed");
      case ConfigurationEvent.CM_DELETED -> log("configuration " + event.getPid(), "deleted");
      default -> {}
    }
  }

  private void log(String subject, String action) {
    origin()
        .ifPresent(
            by -> LOG.info("{}", TerminalOutput.printable(subject + ": " + action + " by " + by)));
  }

  /**
   * A background thread inherits the subject of whoever happened to start it, and would blame that
   * user for ever. So only the threads of a command, a request and an upload count.
   */
  private Optional<String> origin() {
    String thread = Thread.currentThread().getName();
    Optional<String> user = GogoUser.subject().flatMap(CurrentUser::nameOf);
    if (thread.startsWith("pipe-")) {
      return Optional.of(user.map(name -> "shell " + name).orElseGet(CurrentUser::shellOrigin));
    }
    boolean page = karaf && (thread.startsWith("qtp") || thread.startsWith("Background "));
    return page ? user.map(name -> "console " + name) : Optional.empty();
  }
}
