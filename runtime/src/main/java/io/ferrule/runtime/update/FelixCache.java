package io.ferrule.runtime.update;

import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.host.HostFiles;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.felix.framework.BundleRevisionImpl;
import org.apache.felix.framework.cache.JarContent;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleRevision;

/** Access to Felix's bundle cache, which updates need and the OSGi API does not offer. */
final class FelixCache {

  private FelixCache() {}

  static Path jarOf(Bundle bundle) throws IOException {
    if (bundle.adapt(BundleRevision.class) instanceof BundleRevisionImpl revision
        && revision.getContent() instanceof JarContent content) {
      return content.getFile().toPath();
    }
    throw new IOException(bundle.getSymbolicName() + " was not installed from a jar");
  }

  /**
   * Deletes what is left of an update that Felix could not store. Otherwise Felix would use that
   * partial jar in place of the next one. Felix writes {@code revision.location} last, so a
   * revision without it is incomplete.
   */
  static void deletePartialRevision(FelixContainer container, Bundle bundle) throws IOException {
    Path storage = Path.of(container.context().getProperty(Constants.FRAMEWORK_STORAGE));
    for (Path entry : HostFiles.list(storage.resolve("bundle" + bundle.getBundleId()))) {
      if (entry.getFileName().toString().startsWith("version")
          && entry.resolve("revision.location").toFile().length() == 0) {
        HostFiles.delete(entry);
      }
    }
  }
}
