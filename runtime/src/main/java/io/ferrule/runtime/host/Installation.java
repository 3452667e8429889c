package io.ferrule.runtime.host;

import java.net.URISyntaxException;
import java.nio.file.Path;

/** The unpacked distribution, which is only ever read. */
public record Installation(Path root) {

  /** The installation that this launcher was loaded from. */
  public static Installation current() {
    try {
      Path jar =
          Path.of(Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return new Installation(jar.resolve("../..").normalize());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot tell where Ferrule is installed", e);
    }
  }

  public static String release() {
    return "Ferrule " + Installation.class.getPackage().getImplementationVersion();
  }

  public Path script() {
    return root.resolve("bin/ferrule");
  }

  public Path lib() {
    return root.resolve("lib");
  }

  public Path bundles() {
    return root.resolve("bundles");
  }

  public Path profiles() {
    return root.resolve("profiles");
  }
}
