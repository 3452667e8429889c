package io.ferrule.internal.state;

import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the folder under which the bundles keep their state. */
public final class DataFolder {
  private DataFolder() {}

  /**
   * The home's {@code data/}, Karaf's {@code data/ferrule/}, or else the bundle's own folder.
   *
   * @param property gives a framework property
   */
  public static Path of(Function<String, @Nullable String> property, Supplier<Path> ofBundle) {
    String home = property.apply("ferrule.home");
    String karafData = property.apply("karaf.data");
    if (home != null) {
      return Path.of(home, "data");
    }
    return karafData == null ? ofBundle.get() : Path.of(karafData, "ferrule");
  }
}
