package io.ferrule.config.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds files that are open for writing, through /proc on Linux. It sees only the processes that
 * this user may inspect.
 */
final class OpenFileDetector {
  private OpenFileDetector() {}

  /**
   * Returns the files that are open write-only, as during a copy or an upload. Files open for both
   * reading and writing are ignored, because a spreadsheet program holds its file that way for as
   * long as it shows it.
   */
  static Set<Path> beingWritten(Collection<Path> files) {
    Map<Path, Path> byRealPath = new HashMap<>();
    for (Path file : files) {
      byRealPath.put(attempt(file::toRealPath).orElse(file), file);
    }
    Set<Path> open = new HashSet<>();
    for (Path process : files.isEmpty() ? List.<Path>of() : numbered(Path.of("/proc"))) {
      for (Path descriptor : numbered(process.resolve("fd"))) {
        attempt(() -> Files.readSymbolicLink(descriptor))
            .map(byRealPath::get)
            .filter(file -> isWriteOnly(descriptor))
            .ifPresent(open::add);
      }
    }
    return open;
  }

  /** The link's own mode says how the file was opened. */
  private static boolean isWriteOnly(Path descriptor) {
    return attempt(() -> Files.getPosixFilePermissions(descriptor, NOFOLLOW_LINKS))
        .filter(mode -> !mode.contains(OWNER_READ))
        .isPresent();
  }

  private static List<Path> numbered(Path folder) {
    List<Path> found = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        if (Character.isDigit(entry.getFileName().toString().charAt(0))) {
          found.add(entry);
        }
      }
      return found;
    } catch (IOException | DirectoryIteratorException e) {
      return found;
    }
  }

  /** Processes and their descriptors come and go while we look. */
  private static <T> Optional<T> attempt(Lookup<T> lookup) {
    try {
      return Optional.of(lookup.get());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private interface Lookup<T> {
    T get() throws IOException;
  }
}
