package io.ferrule.exam;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Updates on Karaf, from its shell and from the console, and what feature:install does to them. */
final class KarafUpdateScenario {
  private static final String CM4 = "io.ferrule.cm4";
  private static final String PPI = "io.ferrule.ppi";
  private static final String SLAVE = "io.ferrule.ppi.slave";
  private static final String CONSOLE = "io.ferrule.console";

  private final BundleContext context;
  private final KarafShell shell;
  private final String login;
  private final String shipped;

  KarafUpdateScenario(BundleContext context, KarafShell shell, String login) {
    this.context = context;
    this.shell = shell;
    this.login = login;
    shipped = bundle(CM4).getVersion().toString();
  }

  void run() throws Exception {
    updateFromTheShell();
    updateFromTheConsole();
    // Karaf updates a bundle in place within one minor version, and installs it anew otherwise.
    String patched = shipped + ".patched";
    shell.run("bundle:update " + PPI + " " + jar(PPI, patched, "").toUri());
    shell.run("bundle:update " + SLAVE + " " + jar(SLAVE, "8.0.0", "").toUri());
    long lastChange = bundle(CM4).getLastModified();

    shell.run("feature:install system");
    Waiting.until(true, () -> overview().contains("undone the update to " + PPI + " " + patched));
    Waiting.until(true, () -> overview().contains("undone the update to " + SLAVE + " 8.0.0"));
    assertRuns(PPI, shipped);
    assertRuns(CM4, "7.0.0");
    assertRuns(CONSOLE, "7.0.1");
    assertEquals("not even for a moment", lastChange, bundle(CM4).getLastModified());
    Waiting.until(true, () -> log().contains("Karaf has undone the update to " + PPI + " "));

    goBack(PPI, patched);
    shell.run("ferrule:update --back " + SLAVE);
    assertRuns(SLAVE, "8.0.0");
    assertFalse(overview().contains("undone"));
    goBack(CM4, shipped);
  }

  private void updateFromTheShell() throws Exception {
    String said = shell.run("ferrule:update " + jar(CM4, "7.0.0", ""));
    assertTrue(said, said.contains("Updated " + CM4 + " from " + shipped + " to 7.0.0"));

    Path bad = jar(CM4, "9.0.0", ",com.example.absent");
    String cause = assertThrows(Exception.class, () -> shell.run("ferrule:update " + bad)) + "";
    assertTrue(cause, cause.contains("needs the package com.example.absent"));
    assertTrue(cause, cause.contains("Version 7.0.0 is back and running"));
    assertRuns(CM4, "7.0.0");
  }

  private void updateFromTheConsole() throws Exception {
    String base64 =
        Base64.getEncoder().encodeToString(Files.readAllBytes(jar(CONSOLE, "7.0.1", "")));
    // The console replaces itself here, so the outcome is read from the new one.
    WebConsoleClient.post("ferrule/update.json", login, "{\"base64\":\"" + base64 + "\"}");
    Waiting.until(
        true,
        () -> WebConsoleClient.get("ferrule/drivers.json", login).contains("Updated " + CONSOLE));
    assertFalse(WebConsoleClient.get("ferrule/drivers.json", login).contains("org.apache.karaf"));
    Waiting.until(true, () -> log().contains("(by console " + login.replaceFirst(":.*", "@")));
  }

  private void goBack(String name, String version) throws IOException {
    String reply =
        WebConsoleClient.post(
            "ferrule/go-back.json",
            login,
            "{\"name\":\"%s\",\"version\":\"%s\"}".formatted(name, version));
    assertTrue(reply, reply.startsWith("200 "));
    assertRuns(name, version);
  }

  private String overview() throws IOException {
    return WebConsoleClient.get("ferrule/overview.json", login);
  }

  private String log() throws IOException {
    return Files.readString(Path.of(context.getProperty("karaf.log"), "karaf.log"));
  }

  private void assertRuns(String name, String version) {
    assertEquals(version, bundle(name).getVersion().toString());
    assertEquals(name, Bundle.ACTIVE, bundle(name).getState());
  }

  private Bundle bundle(String name) {
    return Arrays.stream(context.getBundles())
        .filter(bundle -> name.equals(bundle.getSymbolicName()))
        .findFirst()
        .orElseThrow();
  }

  /** A copy of an installed bundle with another version, and perhaps more imports. */
  private Path jar(String name, String version, String moreImports) throws IOException {
    URL original = new URL(bundle(name).getLocation());
    Path copy = Path.of(context.getProperty("karaf.data"), name + "-" + version + ".jar");
    try (JarInputStream in = new JarInputStream(original.openStream())) {
      Manifest manifest = in.getManifest();
      Attributes headers = manifest.getMainAttributes();
      headers.putValue("Bundle-Version", version);
      headers.putValue("Import-Package", headers.getValue("Import-Package") + moreImports);
      try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(copy), manifest)) {
        for (JarEntry entry; (entry = in.getNextJarEntry()) != null; ) {
          out.putNextEntry(new JarEntry(entry.getName()));
          in.transferTo(out);
        }
      }
    }
    return copy;
  }
}
