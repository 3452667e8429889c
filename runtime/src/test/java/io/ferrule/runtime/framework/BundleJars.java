package io.ferrule.runtime.framework;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Makes small bundles. */
public final class BundleJars {

  private BundleJars() {}

  public static Path bundle(Path file, String name, String version, String content)
      throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    if (!name.isEmpty()) {
      manifest.getMainAttributes().putValue("Bundle-SymbolicName", name);
      manifest.getMainAttributes().putValue("Bundle-Version", version);
    }
    Files.createDirectories(file.getParent());
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file), manifest)) {
      out.setLevel(0);
      out.putNextEntry(new JarEntry("content.txt"));
      out.write(content.getBytes(StandardCharsets.UTF_8));
    }
    return file;
  }
}
