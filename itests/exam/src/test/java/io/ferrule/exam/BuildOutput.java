package io.ferrule.exam;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The build's output files, from which a container is set up. */
final class BuildOutput {
  private BuildOutput() {}

  static Path root() {
    return Path.of(System.getProperty("ferrule.root"));
  }

  static Path distribution() {
    return root().resolve("runtime/target/ferrule");
  }

  static Path target() {
    return root().resolve("itests/exam/target");
  }

  /** A new home with the chiller profile, as {@code ferrule init} writes it. */
  static Path chillerHome() {
    try {
      Path home = Files.createTempDirectory(target(), "home");
      Process init =
          new ProcessBuilder(
                  distribution().resolve("bin/ferrule").toString(),
                  "init",
                  "chiller",
                  "--home=" + home,
                  "--field=tcp://127.0.0.1:" + ChillerScenario.PLANT_PORT,
                  "--modbus=listen://127.0.0.1:" + ChillerScenario.MODBUS_PORT)
              .redirectErrorStream(true)
              .start();
      String output = new String(init.getInputStream().readAllBytes());
      if (init.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(output);
      }
      return home;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The files below a folder whose names end so. */
  static List<Path> files(Path folder, String ending) {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> file.toString().endsWith(ending))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
