package io.ferrule.updater.swap;

import io.ferrule.updater.framework.RunningFramework;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.namespace.PackageNamespace;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Checks that the resolved bundles would still find their imported packages at the next boot. That
 * they run now does not prove it: until a refresh they keep using a library's old jar.
 */
final class PackageImportCheck {
  private final RunningFramework framework;
  private final List<Bundle> resolved;

  PackageImportCheck(RunningFramework framework) {
    this.framework = framework;
    resolved = framework.bundles().stream().filter(b -> b.getState() != Bundle.INSTALLED).toList();
  }

  /** Names a bundle that would lack a package, if there is one. */
  Optional<String> findMissingPackage() {
    for (Bundle bundle : resolved) {
      // Null once it is uninstalled.
      BundleRevision revision = bundle.adapt(BundleRevision.class);
      if (revision != null) {
        for (var need : revision.getDeclaredRequirements(PackageNamespace.PACKAGE_NAMESPACE)) {
          if (isMandatory(need) && !isExported(need)) {
            return Optional.of(
                bundle.getSymbolicName()
                    + " would lack "
                    + need.getDirectives().get(PackageNamespace.REQUIREMENT_FILTER_DIRECTIVE));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isMandatory(BundleRequirement need) {
    String resolution = need.getDirectives().get(PackageNamespace.REQUIREMENT_RESOLUTION_DIRECTIVE);
    return resolution == null || resolution.equals(PackageNamespace.RESOLUTION_MANDATORY);
  }

  private boolean isExported(BundleRequirement need) {
    return framework.wiring().findProviders(need).stream()
        .map(offer -> offer.getRevision())
        .anyMatch(revision -> revision.equals(revision.getBundle().adapt(BundleRevision.class)));
  }
}
