package io.ferrule.updater.host;

import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** The folders in which Karaf looks for a feature's jars before it asks any Maven repository. */
record KarafRepository(BundleContext context) {
  private static final String FEATURES = "org.apache.karaf.features.FeaturesService";
  private static final Pattern MAVEN_URL =
      Pattern.compile("mvn:(\\w[\\w.-]*)/(\\w[\\w.-]*)/(\\w[\\w.-]*)");

  /** Makes this the jar that Karaf's features get. A bundle from no feature needs nothing. */
  void replace(Bundle bundle, byte[] jar) throws IOException {
    String url = featureUrl(bundle).orElse(null);
    if (url == null) {
      return;
    }
    Path file = fileOf(url);
    byte[] before = Files.exists(file) ? Files.readAllBytes(file) : null;
    SafeFile.replace(file, jar, false);
    boolean taken = false;
    try (InputStream in = URI.create(url).toURL().openStream()) {
      taken = Arrays.equals(in.readNBytes(jar.length + 1), jar);
    } finally {
      if (!taken && before == null) {
        Files.delete(file);
      } else if (!taken && before != null) {
        SafeFile.replace(file, before, false);
      }
    }
    if (!taken) {
      throw new IOException("Karaf does not take %s from %s".formatted(url, file));
    }
  }

  /** The jar in {@code system/} or an unpacked kar, or else a new one in {@code system/}. */
  private Path fileOf(String url) throws IOException {
    Matcher parts = MAVEN_URL.matcher(url);
    if (!parts.matches()) {
      throw new IOException("its feature names it as " + url + ", not mvn:GROUP/ARTIFACT/VERSION");
    }
    String artifact = parts.group(2);
    String version = parts.group(3);
    Path jar =
        Path.of(
            parts.group(1).replace('.', '/'), artifact, version, artifact + "-" + version + ".jar");
    String system =
        Objects.requireNonNullElse(context.getProperty("karaf.default.repository"), "system");
    List<Path> folders = new ArrayList<>(List.of(folder("karaf.home").resolve(system)));
    Path kars = folder("karaf.data").resolve("kar");
    if (Files.isDirectory(kars)) {
      try (Stream<Path> unpacked = Files.list(kars)) {
        folders.addAll(unpacked.sorted().toList());
      }
    }
    return folders.stream()
        .map(folder -> folder.resolve(jar))
        .filter(Files::exists)
        .findFirst()
        .orElse(folder("karaf.base").resolve(system).resolve(jar));
  }

  private Path folder(String property) {
    return Path.of(context.getProperty(property));
  }

  /**
   * The URL by which an installed feature names the bundle. The bundle's own location may have an
   * older version in it, since Karaf keeps the location when it upgrades a feature.
   */
  private Optional<String> featureUrl(Bundle bundle) throws IOException {
    String location = bundle.getLocation();
    Matcher parts = MAVEN_URL.matcher(location);
    List<String> urls = featureUrls();
    if (urls.contains(location)) {
      return Optional.of(location);
    }
    return parts.matches()
        ? urls.stream()
            .filter(url -> url.startsWith(location.substring(0, parts.start(3))))
            .findFirst()
        : Optional.empty();
  }

  /** By reflection, so that the bundle resolves without Karaf and never restarts with it. */
  private List<String> featureUrls() throws IOException {
    try {
      ServiceReference<?>[] found = context.getAllServiceReferences(FEATURES, null);
      if (found == null) {
        throw new IOException("Karaf's features service is not running");
      }
      try {
        Object service = Objects.requireNonNull(context.getService(found[0]));
        List<String> urls = new ArrayList<>();
        for (Object feature : (Object[]) call(service, "listInstalledFeatures")) {
          addUrls(feature, urls);
          for (Object conditional : (List<?>) call(feature, "getConditional")) {
            addUrls(conditional, urls);
          }
        }
        return urls;
      } finally {
        context.ungetService(found[0]);
      }
    } catch (ReflectiveOperationException | InvalidSyntaxException e) {
      throw new IOException("Karaf's features cannot be listed: " + e, e);
    }
  }

  private static void addUrls(Object owner, List<String> urls) throws ReflectiveOperationException {
    for (Object bundle : (List<?>) call(owner, "getBundles")) {
      urls.add((String) call(bundle, "getLocation"));
    }
  }

  private static Object call(Object target, String method) throws ReflectiveOperationException {
    return target.getClass().getMethod(method).invoke(target);
  }
}
