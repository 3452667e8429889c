package io.ferrule.updater.swap;

import io.ferrule.internal.update.BundleUpdates.BundleGroup;
import io.ferrule.internal.update.BundleUpdates.InstalledBundle;
import io.ferrule.updater.framework.RunningFramework;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;

/** Describes the bundles that can be updated. */
record BundleList(
    RunningFramework framework, UpdateStore store, PreviousJars previous, BundleProblems problems) {

  /**
   * The others that use ports and export nothing. A driver that is down has no service to tell it
   * by.
   */
  private static final Set<String> NO_DRIVERS =
      Set.of(
          "io.ferrule.config",
          "io.ferrule.console",
          "io.ferrule.points",
          "io.ferrule.shell",
          "io.ferrule.simulator",
          "io.ferrule.transport");

  List<InstalledBundle> all() {
    return framework.bundles().stream()
        .filter(bundle -> bundle.getSymbolicName() != null && store.manages(bundle))
        .map(this::describe)
        .sorted(
            Comparator.comparing(InstalledBundle::group)
                .thenComparing(InstalledBundle::title, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  private InstalledBundle describe(Bundle bundle) {
    String name = bundle.getSymbolicName();
    return new InstalledBundle(
        name,
        Objects.requireNonNullElse(bundle.getHeaders().get(Constants.BUNDLE_NAME), name),
        group(bundle),
        bundle.getVersion().toString(),
        state(bundle),
        previous.of(name).map(jar -> jar.version().toString()).orElse(""));
  }

  private static BundleGroup group(Bundle bundle) {
    if (!RunningFramework.belongsToFerrule(bundle)) {
      return BundleGroup.OTHER;
    }
    return RunningFramework.imports(bundle, "io.ferrule.api.port")
            && bundle.getHeaders("").get(Constants.EXPORT_PACKAGE) == null
            && !NO_DRIVERS.contains(bundle.getSymbolicName())
        ? BundleGroup.DRIVER
        : BundleGroup.FERRULE;
  }

  private String state(Bundle bundle) {
    return switch (bundle.getState()) {
      case Bundle.ACTIVE -> "running";
      case Bundle.STARTING -> "starting";
      case Bundle.STOPPING -> "stopping";
      case Bundle.RESOLVED -> RunningFramework.isFragment(bundle) ? "running" : stopped(bundle);
      default -> stopped(bundle);
    };
  }

  private String stopped(Bundle bundle) {
    return problems.isDown(bundle.getSymbolicName()) ? "failed" : "stopped";
  }
}
