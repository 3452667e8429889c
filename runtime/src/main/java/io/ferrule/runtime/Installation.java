package io.ferrule.runtime;

import java.net.URISyntaxException;
import java.nio.file.Path;

/** The unpacked distribution, which is only ever read. */
record Installation(Path root) {

  /** The one that this launcher was loaded from. */
  static Installation current() {
    try {
      Path jar =
          Path.of(Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return new Installation(jar.resolve("../..").normalize());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot tell where Ferrule is installed", e);
    }
  }

  static String release() {
    return "Ferrule " + Installation.class.getPackage().getImplementationVersion();
  }

  Path script() {
    return root.resolve("bin/ferrule");
  }

  Path lib() {
    return root.resolve("lib");
  }

  Path bundles() {
    return root.resolve("bundles");
  }

  Path profiles() {
    return root.resolve("profiles");
  }
}
