package io.ferrule.updater.swap;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.framework.FaultText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.logging.Logger;

/** For each bundle, the one jar that ran before its last update. */
record PreviousJars(Path folder) {
  private static final Logger LOG = Logger.getLogger(PreviousJars.class.getName());

  Optional<BundleFile> of(String name) {
    try {
      Path jar = path(name);
      return Files.exists(jar) ? Optional.of(BundleFile.of(jar)) : Optional.empty();
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  /** A failure is only logged: the update itself is good. */
  void copyIn(String name, Path jar) {
    try {
      Files.createDirectories(folder);
      Files.copy(jar, path(name), REPLACE_EXISTING);
    } catch (IOException e) {
      LOG.warning("The previous jar of " + name + " cannot be saved: " + FaultText.of(e));
    }
  }

  private Path path(String name) throws IOException {
    return folder.resolve(BundleFile.checkName(name) + ".jar");
  }
}
