package io.ferrule.runtime.host;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Lists, deletes and protects files and folders. */
public final class HostFiles {
  public static final boolean POSIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

  /** Whether this process runs as root. */
  public static final boolean ROOT = POSIX && "root".equals(System.getProperty("user.name"));

  private HostFiles() {}

  /** A folder's entries by name; none if there is no such folder. */
  public static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  public static List<Path> jars(Path folder) throws IOException {
    return list(folder).stream().filter(file -> file.toString().endsWith(".jar")).toList();
  }

  /** Deletes a file or a whole folder, if it is there. Links are not followed. */
  public static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    Files.deleteIfExists(path);
  }

  /** Deletes a file if it can. A failure is only logged. */
  public static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      Logger.getLogger(HostFiles.class.getName())
          .fine("Cannot delete " + CommandException.explain(e));
    }
  }

  /** Creates a folder if it is missing, and lets only its owner enter it. */
  public static Path privateFolder(Path folder) throws IOException {
    Files.createDirectories(folder);
    if (POSIX) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    return folder;
  }
}
