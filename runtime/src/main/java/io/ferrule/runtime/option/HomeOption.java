package io.ferrule.runtime.option;

import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that every command has. */
public final class HomeOption {

  @Option(
      names = "--home",
      paramLabel = "DIR",
      defaultValue = "${env:FERRULE_HOME}",
      description = "The gateway's folder, with etc/ and data/ in it. Default: $FERRULE_HOME.")
  private @Nullable Path folder;

  /** The home that these arguments name, for what must be known before picocli can parse them. */
  public static Optional<GatewayHome> find(List<String> args) {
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
          : Optional.of(new GatewayHome(Path.of(folder).toAbsolutePath().normalize()));
    } catch (InvalidPathException leftToPicocli) {
      return Optional.empty();
    }
  }

  public void set(Path given) {
    folder = given;
  }

  public Optional<GatewayHome> given() {
    return Optional.ofNullable(folder)
        .filter(path -> !path.toString().isEmpty())
        .map(path -> new GatewayHome(path.toAbsolutePath().normalize()));
  }

  public GatewayHome get() throws CommandException {
    return given()
        .orElseThrow(
            () ->
                new CommandException(
                    "name the gateway's folder with --home DIR, or set FERRULE_HOME"));
  }
}
