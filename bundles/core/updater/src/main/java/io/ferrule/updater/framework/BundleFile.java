package io.ferrule.updater.framework;

import io.ferrule.internal.update.BundleUpdates;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** A jar whose manifest says that it is a bundle. */
public record BundleFile(Path path, String name, Version version) {
  public static final int MAX_BYTES = BundleUpdates.MAX_BYTES;
  private static final long MAX_UNPACKED = 128L << 20;

  /** Reads only the manifest. */
  public static BundleFile of(Path path) throws IOException {
    Attributes headers = headers(path);
    String name = headers.getValue(Constants.BUNDLE_SYMBOLICNAME);
    if (name == null) {
      throw new IOException("it is a jar but no OSGi bundle: it has no Bundle-SymbolicName");
    }
    name = checkName(name.replaceFirst(";.*", "").trim());
    try {
      return new BundleFile(
          path, name, Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION)));
    } catch (IllegalArgumentException e) {
      throw new IOException("its Bundle-Version is malformed", e);
    }
  }

  /** Also checks each entry's CRC. Otherwise a damaged class would fail only when first used. */
  public static BundleFile verified(Path path) throws IOException {
    checkSize(Files.size(path));
    try (JarFile jar = open(path)) {
      long bytesLeft = MAX_UNPACKED;
      for (JarEntry entry : Collections.list(jar.entries())) {
        bytesLeft -= verify(jar, entry, bytesLeft);
      }
    }
    return of(path);
  }

  /** A name that passes is safe as part of a file's name. */
  public static String checkName(String name) throws IOException {
    if (!name.matches("[\\w-]+(\\.[\\w-]+)*")) {
      throw new IOException("its Bundle-SymbolicName is malformed");
    }
    return name;
  }

  public static void checkSize(long bytes) throws IOException {
    if (bytes > MAX_BYTES) {
      throw new IOException("it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
  }

  public static Attributes headers(Path path) throws IOException {
    try (JarFile jar = open(path)) {
      Manifest manifest = jar.getManifest();
      return manifest == null ? new Attributes() : manifest.getMainAttributes();
    }
  }

  private static JarFile open(Path path) throws IOException {
    try {
      return new JarFile(path.toFile(), false);
    } catch (ZipException | EOFException e) {
      throw new IOException("it is not a jar file, or only part of one", e);
    }
  }

  private static long verify(JarFile jar, JarEntry entry, long bytesLeft) throws IOException {
    String damaged = "it is damaged, at " + entry.getName();
    CRC32 sum = new CRC32();
    byte[] buffer = new byte[8192];
    long size = 0;
    try (InputStream in = jar.getInputStream(entry)) {
      for (int count; size <= bytesLeft && (count = in.read(buffer)) >= 0; size += count) {
        sum.update(buffer, 0, count);
      }
    } catch (IOException e) {
      throw new IOException(damaged, e);
    }
    if (size > bytesLeft) {
      throw new IOException("it unpacks to more than " + (MAX_UNPACKED >> 20) + " MiB");
    }
    if (sum.getValue() != entry.getCrc()) {
      throw new IOException(damaged);
    }
    return size;
  }

  @Override
  public String toString() {
    return name + " " + version;
  }
}
