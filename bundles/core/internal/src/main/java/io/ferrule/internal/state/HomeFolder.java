package io.ferrule.internal.state;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the home from the framework's properties, so that all bundles agree on it. */
public final class HomeFolder {
  public static final String PROPERTY = "ferrule.home";

  /** In the working folder, where a stock Felix keeps its own folders too. */
  private static final String DEFAULT = "ferrule";

  private HomeFolder() {}

  /** The home that is named, or else the default one. Karaf has no default: it has its folders. */
  public static Optional<Path> of(Function<String, @Nullable String> property) {
    String named = property.apply(PROPERTY);
    if (named != null && !named.isBlank()) {
      return Optional.of(Path.of(named).toAbsolutePath());
    }
    return property.apply("karaf.etc") != null && property.apply("karaf.data") != null
        ? Optional.empty()
        : Optional.of(Path.of(DEFAULT).toAbsolutePath());
  }

  /** The folder with the .cfg files. */
  public static Path etc(Function<String, @Nullable String> property) {
    return of(property)
        .map(home -> home.resolve("etc"))
        .orElseGet(() -> Path.of(String.valueOf(property.apply("karaf.etc"))));
  }

  /** The folder under which the bundles keep their state. */
  public static Path data(Function<String, @Nullable String> property) {
    return of(property)
        .map(home -> home.resolve("data"))
        .orElseGet(() -> Path.of(String.valueOf(property.apply("karaf.data")), "ferrule"));
  }

  /**
   * Whether a bundle must go on using a folder in the framework's cache. Release 0.1.0 keeps its
   * files there when no home is named.
   */
  public static boolean staysInCache(Function<String, @Nullable String> property, Path inCache) {
    return property.apply(PROPERTY) == null
        && of(property).isPresent()
        && Files.isDirectory(inCache);
  }
}
