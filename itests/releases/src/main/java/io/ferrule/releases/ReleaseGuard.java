package io.ferrule.releases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What Maven runs. {@code record BUNDLES FOLDER} writes {@code FOLDER/api.jar}. {@code check
 * BUNDLES FOLDER} compares the bundles with each {@code FOLDER/VERSION/api.jar}.
 */
public final class ReleaseGuard {
  private static final String API = "api.jar";

  private ReleaseGuard() {}

  public static void main(String... args) throws Exception {
    ExportedApi built = ExportedApi.read(list(Path.of(args[1]), "ferrule-.*\\.jar"));
    Path folder = Path.of(args[2]);
    switch (args[0]) {
      case "record" -> built.write(folder.resolve(API));
      case "check" -> check(built, folder);
      default -> throw new IllegalArgumentException("Expected record or check: " + args[0]);
    }
  }

  private static void check(ExportedApi built, Path folder) throws Exception {
    List<String> problems = new ArrayList<>();
    for (Path release : list(folder, "\\d+\\.\\d+\\.\\d+")) {
      ExportedApi released = ExportedApi.read(List.of(release.resolve(API)));
      for (String problem : ApiComparison.problems(released, built)) {
        problems.add("against " + release.getFileName() + ", " + problem);
      }
    }
    if (!problems.isEmpty()) {
      throw new IllegalStateException(
          "The exported packages break a release; see docs/develop/building.md.\n"
              + String.join("\n", problems));
    }
  }

  /** Finding nothing is an error: the guard would have nothing to fail on. */
  private static List<Path> list(Path folder, String pattern) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> found =
          all.filter(path -> path.getFileName().toString().matches(pattern)).sorted().toList();
      if (found.isEmpty()) {
        throw new IOException("Nothing in " + folder + " matches " + pattern);
      }
      return found;
    }
  }
}
