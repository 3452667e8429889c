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

/** What updates need of the files that Felix keeps, and OSGi has no way to ask for. */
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
   * Deletes what is left of an update that Felix could not store. Felix would take that folder's
   * jar, or piece of one, in place of whichever it is given next. It writes a revision's location
   * last.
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
