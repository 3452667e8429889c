package io.ferrule.runtime.framework;

import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.osgi.framework.Constants;

/** The framework and system properties that Felix and its bundles boot with. */
public final class FrameworkProperties {

  private FrameworkProperties() {}

  public static Map<String, String> forRun(
      Installation installation, GatewayHome home, Path scratch, Consumer<String> warnings)
      throws IOException {
    Map<String, String> properties = common(installation, home, scratch);
    properties.put("felix.cm.dir", home.data().resolve("configadmin").toString());
    // Only io.ferrule.web may open a web server, and never with Felix's default password.
    properties.put("org.apache.felix.http.require.config", "true");
    properties.put("org.apache.felix.http.host", "127.0.0.1");
    properties.put("felix.webconsole.security.providers", "ferrule");
    Path own = home.etc().resolve("logback.xml");
    properties.put(
        "org.ops4j.pax.logging.StaticLogbackFile",
        (Files.isRegularFile(own) ? own : installation.lib().resolve("logback.xml")).toString());
    // Logback sees only system properties, and has no way to take % or ${ in a path literally.
    String logs = home.logs().toString().replace('\\', '/');
    if (logs.contains("%") || logs.contains("${")) {
      warnings.accept("No log files are kept, since the home's path has % or ${ in it");
      System.setProperty("ferrule.log.appender", "stdout");
    } else {
      System.setProperty("ferrule.logs", logs);
    }
    return properties;
  }

  public static Map<String, String> forCheck(
      Installation installation, GatewayHome home, Path scratch) throws IOException {
    Map<String, String> properties = common(installation, home, scratch);
    properties.put("ferrule.mode", "check");
    properties.put("org.apache.felix.eventadmin.LogLevel", "1");
    properties.put("org.ops4j.pax.logging.DefaultServiceLog.level", "ERROR");
    return properties;
  }

  private static Map<String, String> common(
      Installation installation, GatewayHome home, Path scratch) throws IOException {
    // jSerialComm unpacks its native library in the temporary folder and loads what it finds
    // there; and Java loads a library only once under each name, which a second update would need.
    System.setProperty(
        "java.io.tmpdir", HostFiles.privateFolder(scratch.resolve("tmp")).toString());
    System.setProperty("jSerialComm.library.randomizeNativeName", "true");

    Map<String, String> properties = new HashMap<>();
    properties.put("ferrule.home", home.root().toString());
    properties.put("ferrule.launched", "true");
    properties.put(Constants.FRAMEWORK_STORAGE, scratch.resolve("felix").toString());
    properties.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, sharedPackages(installation));
    properties.put("felix.cache.locking", "false");
    properties.put("org.apache.felix.eventadmin.Timeout", "0");
    properties.put("org.ops4j.pax.logging.DefaultServiceLog.level", "WARN");
    properties.put("ds.log.extension", "true");
    properties.put("org.ops4j.pax.logging.service.frameworkEventsLogLevel", "ERROR");
    properties.put("org.ops4j.pax.logging.eventAdminEnabled", "false");
    return properties;
  }

  /** The OSGi APIs in lib/, through which the launcher reads the state of components. */
  private static String sharedPackages(Installation installation) throws IOException {
    StringJoiner packages = new StringJoiner(",");
    for (Path jar : HostFiles.jars(installation.lib())) {
      if (jar.getFileName().toString().startsWith("org.osgi.")) {
        packages.add(BundleFile.headers(jar).getValue(Constants.EXPORT_PACKAGE));
      }
    }
    return packages.toString();
  }
}
