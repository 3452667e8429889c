package io.ferrule.runtime;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that every command has. */
final class HomeOption {

  @Option(
      names = "--home",
      paramLabel = "DIR",
      defaultValue = "${env:FERRULE_HOME}",
      description = "The gateway's folder, with etc/ and data/ in it. Default: $FERRULE_HOME.")
  private @Nullable Path folder;

  /** The home that these arguments name, for what must be known before picocli can parse them. */
  static Optional<Home> find(List<String> args) {
    String folder = System.getenv().getOrDefault("FERRULE_HOME", "");
    for (int i = 0; i < args.size() && !args.get(i).equals("--"); i++) {
      if (args.get(i).startsWith("--home=")) {
        folder = args.get(i).substring("--home=".length());
      } else if (args.get(i).equals("--home") && i + 1 < args.size()) {
        folder = args.get(i + 1);
      }
    }
    try {
      return folder.isEmpty()
          ? Optional.empty()
          : Optional.of(new Home(Path.of(folder).toAbsolutePath().normalize()));
    } catch (InvalidPathException leftToPicocli) {
      return Optional.empty();
    }
  }

  void set(Path given) {
    folder = given;
  }

  Home get() throws Failure {
    if (folder == null || folder.toString().isEmpty()) {
      throw new Failure("name the gateway's folder with --home DIR, or set FERRULE_HOME");
    }
    return new Home(folder.toAbsolutePath().normalize());
  }
}
