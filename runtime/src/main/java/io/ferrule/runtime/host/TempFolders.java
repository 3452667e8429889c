package io.ferrule.runtime.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A temporary folder for a framework, which installs no bundle unless it can write. */
public final class TempFolders {
  private static final long NEEDED_BYTES = 4 << 20;

  private TempFolders() {}

  public static boolean hasSpace(Path folder) {
    return folder.toFile().getUsableSpace() >= NEEDED_BYTES;
  }

  /** A private folder. A small box has one disk for everything; if that is full, memory serves. */
  public static Path create(String prefix) throws IOException {
    Path usual = Path.of(System.getProperty("java.io.tmpdir"));
    Path place =
        Stream.of(usual, Path.of("/dev/shm"))
            .filter(folder -> hasSpace(folder) && Files.isWritable(folder))
            .findFirst()
            .orElse(usual);
    return Files.createTempDirectory(place, prefix);
  }

  /** One that is deleted when the process ends, also by Ctrl-C. */
  public static Path untilExit(String prefix) throws IOException {
    Path scratch = create(prefix);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(scratch)));
    return scratch;
  }

  private static void discard(Path scratch) {
    try {
      HostFiles.delete(scratch);
    } catch (IOException e) {
      Terminal.printError("cannot delete " + CommandException.explain(e));
    }
  }
}
