package io.ferrule.console.status;

import java.util.Optional;
import org.osgi.framework.FrameworkUtil;

/**
 * Which release the console belongs to, and what it runs on.
 *
 * @param java the version of the Java runtime
 */
public record GatewayVersion(String version, String java) {
  public static GatewayVersion current() {
    return new GatewayVersion(
        Optional.ofNullable(FrameworkUtil.getBundle(GatewayVersion.class))
            .map(bundle -> bundle.getVersion().toString())
            .orElse("unknown"),
        Runtime.version().toString());
  }
}
