package io.ferrule.updater.framework;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;

/**
 * The groups in which bundles start, in order. Any order works; this one is the fastest and logs
 * the fewest warnings.
 */
public enum StartGroup {
  LOGGING,
  PLATFORM,
  CORE,
  /** Drivers, servers and their libraries. */
  PROTOCOL,
  /** It starts after the drivers and servers, so that it knows every kind that a file can name. */
  CONFIG,
  /** The web server and what runs in it. */
  WEB;

  private static final Pattern WEB_NAMES =
      Pattern.compile(
          "org\\.apache\\.felix\\.(http|webconsole|inventory|healthcheck).*"
              + "|org\\.apache\\.commons\\.commons-(io|fileupload)|org\\.owasp\\.encoder"
              + "|com\\.google\\.gson|io\\.ferrule\\.(console|web)");

  private static final Set<String> CORE_NAMES =
      Set.of("io.ferrule.api", "io.ferrule.transport", "io.ferrule.points");

  public static boolean isWeb(String symbolicName) {
    return WEB_NAMES.matcher(symbolicName).matches();
  }

  public static StartGroup of(Bundle bundle) {
    String name = Objects.requireNonNullElse(bundle.getSymbolicName(), "");
    if (name.startsWith("org.ops4j.pax.logging.")) {
      return LOGGING;
    }
    if (name.equals("io.ferrule.config")) {
      return CONFIG;
    }
    if (isWeb(name)) {
      return WEB;
    }
    if (CORE_NAMES.contains(name)) {
      return CORE;
    }
    return RunningFramework.imports(bundle, "io.ferrule.") ? PROTOCOL : PLATFORM;
  }

  public static List<Bundle> inStartOrder(Collection<Bundle> bundles) {
    return bundles.stream()
        .sorted(Comparator.comparing(StartGroup::of).thenComparingLong(Bundle::getBundleId))
        .toList();
  }

  /** Drivers and servers stop first, so that they can still disconnect over their ports. */
  public static List<Bundle> inStopOrder(Collection<Bundle> bundles) {
    return bundles.stream()
        .sorted(
            Comparator.comparing((Bundle bundle) -> of(bundle) == PROTOCOL)
                .thenComparing(StartGroup::of)
                .thenComparingLong(Bundle::getBundleId)
                .reversed())
        .toList();
  }
}
