package io.ferrule.updater.framework;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Access to Felix's bundle cache, which updates need and the OSGi API does not offer. Karaf runs on
 * Felix too.
 */
public final class FelixCache {

  private FelixCache() {}

  public static Path jarOf(Bundle bundle) throws IOException {
    BundleRevision revision = bundle.adapt(BundleRevision.class);
    if (revision == null) {
      throw new IOException(bundle.getSymbolicName() + " was uninstalled");
    }
    return jarOf(revision);
  }

  /** By reflection, because Felix does not export its classes to bundles. */
  public static Path jarOf(BundleRevision revision) throws IOException {
    try {
      Object content = revision.getClass().getMethod("getContent").invoke(revision);
      return ((File) content.getClass().getMethod("getFile").invoke(content)).toPath();
    } catch (ReflectiveOperationException e) {
      throw new IOException(
          revision.getSymbolicName() + " was not installed from a jar into the Felix framework", e);
    }
  }

  /**
   * Deletes what is left of an update that Felix could not store. Otherwise Felix would use that
   * partial jar in place of the next one. Felix writes {@code revision.location} last, so a
   * revision without it is incomplete.
   */
  public static void deletePartialRevision(BundleContext context, Bundle bundle)
      throws IOException {
    Path folder = storage(context).resolve("bundle" + bundle.getBundleId());
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (DirectoryStream<Path> revisions = Files.newDirectoryStream(folder, "version*")) {
      for (Path revision : revisions) {
        if (revision.resolve("revision.location").toFile().length() == 0) {
          deleteFolder(revision);
        }
      }
    }
  }

  /** A bundle's own files are in {@code STORAGE/bundleN/data}. */
  private static Path storage(BundleContext context) {
    String storage = context.getProperty(Constants.FRAMEWORK_STORAGE);
    return storage != null && Path.of(storage).isAbsolute()
        ? Path.of(storage)
        : context.getDataFile("").toPath().resolve("../..").normalize();
  }

  private static void deleteFolder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
