package io.ferrule.runtime.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Temporary folders for a framework, which cannot install a bundle without disk space. */
public final class TempFolders {
  private static final long NEEDED_BYTES = 4 << 20;

  private TempFolders() {}

  public static boolean hasSpace(Path folder) {
    return folder.toFile().getUsableSpace() >= NEEDED_BYTES;
  }

  /** Creates a private folder. If the disk is full, it is created in memory, in /dev/shm. */
  public static Path create(String prefix) throws IOException {
    Path usual = Path.of(System.getProperty("java.io.tmpdir"));
    Path place =
        Stream.of(usual, Path.of("/dev/shm"))
            .filter(folder -> hasSpace(folder) && Files.isWritable(folder))
            .findFirst()
            .orElse(usual);
    return Files.createTempDirectory(place, prefix);
  }

  /** Creates a folder that is deleted when the process ends, also by Ctrl-C. */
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
