package io.ferrule.transport.serial;

import io.ferrule.transport.port.PortLink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A private folder in which the serial library can unpack and run its native code. The library does
 * that as its class loads, which Java never tries twice. So the folder is tested first.
 *
 * @param temporary whether closing deletes it
 */
record UnpackFolder(Path path, boolean temporary) implements AutoCloseable {
  /** More than the largest native file of the library, and the folders that it makes. */
  private static final int ROOM = 256 * 1024;

  /**
   * The usual folder or, if that is full, a temporary one.
   *
   * @throws IOException with a message for the user, if there is none
   */
  static UnpackFolder choose(Path usual) throws IOException {
    try {
      Files.createDirectories(usual);
      new UnpackFolder(usual, false).test();
      return new UnpackFolder(usual, false);
    } catch (IOException e) {
      for (String parent : List.of(System.getProperty("java.io.tmpdir"), "/dev/shm")) {
        try {
          return temporaryIn(Path.of(parent));
        } catch (IOException alsoUnusable) {
          e.addSuppressed(alsoUnusable);
        }
      }
      throw new IOException(
          "cannot unpack the serial library in %s (%s); if the disk is full, free %d KiB"
              .formatted(usual, e.getMessage(), ROOM / 1024),
          e);
    }
  }

  @Override
  public void close() {
    if (temporary) {
      try (Stream<Path> all = Files.walk(path)) {
        for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(each);
        }
      } catch (IOException | UncheckedIOException e) {
        PortLink.LOG.debug("{} cannot be deleted", path, e);
      }
    }
  }

  private static UnpackFolder temporaryIn(Path parent) throws IOException {
    UnpackFolder folder =
        new UnpackFolder(Files.createTempDirectory(parent, "ferrule-serial"), true);
    try {
      folder.test();
      return folder;
    } catch (IOException e) {
      folder.close();
      throw e;
    }
  }

  private void test() throws IOException {
    keepPrivate(path);
    Path probe = path.resolve("probe");
    try {
      Files.write(probe, new byte[ROOM]);
      if (keepPrivate(probe) && !Files.isExecutable(probe)) {
        throw new IOException("its file system is mounted noexec");
      }
    } finally {
      Files.deleteIfExists(probe);
    }
  }

  /** False on a file system with no such permissions. */
  private static boolean keepPrivate(Path file) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    if (view != null) {
      view.setPermissions(PosixFilePermissions.fromString("rwx------"));
    }
    return view != null;
  }
}
