package io.ferrule.runtime;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;

class MainTest {

  /** Uninstalls the bundle that is to start next, which the boot does not expect. */
  public static final class Uninstaller implements BundleActivator {
    @Override
    public void start(BundleContext context) throws BundleException {
      context.getBundle(context.getBundle().getBundleId() + 1).uninstall();
    }

    @Override
    public void stop(BundleContext context) {}
  }

  @Test
  void anUnforeseenFailureEndsTheProcessThoughTheFrameworkRuns(@TempDir Path home)
      throws IOException, InterruptedException {
    addBundle(home, "first");
    addBundle(home, "second");
    Path output = home.resolve("output");
    Process gateway =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                "--home",
                home.toString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(gateway.waitFor(30, TimeUnit.SECONDS)).as(Files.readString(output)).isTrue();
      assertThat(gateway.exitValue()).isEqualTo(1);
      assertThat(output).content().contains("IllegalStateException", "FelixContainer.boot");
    } finally {
      gateway.destroyForcibly().waitFor();
    }
  }

  private static void addBundle(Path home, String name) throws IOException {
    Manifest manifest = new Manifest();
    Attributes headers = manifest.getMainAttributes();
    headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
    headers.putValue(Constants.BUNDLE_SYMBOLICNAME, name);
    headers.putValue(Constants.BUNDLE_VERSION, "1.0.0");
    headers.putValue(Constants.IMPORT_PACKAGE, "org.osgi.framework");
    headers.putValue(Constants.BUNDLE_ACTIVATOR, Uninstaller.class.getName());
    String entry = Uninstaller.class.getName().replace('.', '/') + ".class";
    Path jar = Files.createDirectories(home.resolve("bundles")).resolve(name + ".jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        InputStream in = requireNonNull(MainTest.class.getResourceAsStream("/" + entry))) {
      out.putNextEntry(new JarEntry(entry));
      in.transferTo(out);
    }
  }
}
