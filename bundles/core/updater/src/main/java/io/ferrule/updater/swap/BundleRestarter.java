package io.ferrule.updater.swap;

import io.ferrule.updater.framework.FaultText;
import io.ferrule.updater.framework.RunningFramework;
import io.ferrule.updater.framework.StartGroup;
import java.util.Set;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;

/**
 * Starts the bundles that an update has left down. Felix and its console start an updated bundle
 * only if it ran just before, so after one bad jar the good one would stay stopped.
 */
record BundleRestarter(RunningFramework framework, UpdateStore store, BundleProblems problems) {
  private static final Logger LOG = Logger.getLogger(BundleRestarter.class.getName());

  /** Records the cause for each that does not start. A bundle that a user stopped stays stopped. */
  void startThoseLeftDown(Set<Bundle> updated) {
    for (Bundle bundle : StartGroup.inStartOrder(framework.bundles())) {
      String name = String.valueOf(bundle.getSymbolicName());
      int state = bundle.getState();
      boolean leftDown =
          state == Bundle.INSTALLED
              || (state == Bundle.RESOLVED && (updated.contains(bundle) || problems.isDown(name)));
      if (leftDown && shouldRun(bundle) && store.manages(bundle)) {
        start(bundle, name);
      }
    }
  }

  private boolean shouldRun(Bundle bundle) {
    BundleStartLevel wanted = bundle.adapt(BundleStartLevel.class);
    Bundle system = framework.context().getBundle(Constants.SYSTEM_BUNDLE_ID);
    return system.getState() == Bundle.ACTIVE
        && wanted.isPersistentlyStarted()
        && wanted.getStartLevel() <= system.adapt(FrameworkStartLevel.class).getStartLevel();
  }

  private void start(Bundle bundle, String name) {
    String who = name + " " + bundle.getVersion();
    try {
      RunningFramework.start(bundle);
      LOG.info("Started " + who + ", which an update had left stopped");
    } catch (BundleException e) {
      problems.down(
          name,
          FaultText.ofStart(who, e)
              + ". On the Drivers page, upload a jar that fits or go back to the previous version");
    }
  }
}
