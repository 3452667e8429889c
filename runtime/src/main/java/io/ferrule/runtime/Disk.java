package io.ferrule.runtime;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** File chores. */
final class Disk {
  static final boolean POSIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

  /** Whether this process is root's. */
  static final boolean ROOT = POSIX && "root".equals(System.getProperty("user.name"));

  private Disk() {}

  /** A folder's entries by name; none if there is no such folder. */
  static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  static List<Path> jars(Path folder) throws IOException {
    return list(folder).stream().filter(file -> file.toString().endsWith(".jar")).toList();
  }

  /** Deletes a file or a whole folder, if it is there. Links are not followed. */
  static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    Files.deleteIfExists(path);
  }

  /** Deletes a file that does no harm if it stays. */
  static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      Logger.getLogger(Disk.class.getName()).fine("Cannot delete " + Failure.explain(e));
    }
  }

  /** Makes a folder if need be, and shuts other users out of it. */
  static Path privateFolder(Path folder) throws IOException {
    Files.createDirectories(folder);
    if (POSIX) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    return folder;
  }
}
