package io.ferrule.config;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes, syncs and renames, so that a power cut leaves either the old file or the new one. */
final class SafeFile {
  private static final Logger LOG = LoggerFactory.getLogger(SafeFile.class);

  static final String DRAFT = ".ferrule-draft";
  private static final int CHUNK = 64 * 1024;

  private SafeFile() {}

  static void write(Path path, byte[] bytes, boolean secret) throws IOException {
    Path target = targetOf(path);
    Path draft = stage(target, bytes, secret);
    try {
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    syncFolderOf(target);
  }

  /** A link is kept, and the file behind it is replaced. */
  static Path targetOf(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  static Path draftOf(Path target) {
    return target.resolveSibling("." + target.getFileName() + DRAFT);
  }

  /**
   * Writes and syncs the draft. A file that exists keeps its mode and owner; a new one that is
   * secret gets mode 0600.
   */
  static Path stage(Path target, byte[] bytes, boolean secret) throws IOException {
    boolean exists = Files.exists(target);
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      syncFolderOf(folder);
    }
    FileAttribute<?>[] mode =
        isPosix(folder) && (secret || exists)
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    Path draft = draftOf(target);
    Files.deleteIfExists(draft);
    try (FileChannel channel = FileChannel.open(draft, Set.of(CREATE_NEW, WRITE), mode)) {
      // Java copies each write through a direct buffer of its size, and keeps the buffer.
      for (int at = 0; at < bytes.length; ) {
        at += channel.write(ByteBuffer.wrap(bytes, at, Math.min(CHUNK, bytes.length - at)));
      }
      if (isPosix(folder) && exists) {
        copyAccess(target, draft);
      }
      channel.force(true);
    } catch (IOException e) {
      Files.deleteIfExists(draft);
      throw e;
    }
    return draft;
  }

  /** Makes a new name, a rename or a deletion last. */
  static void syncFolderOf(Path file) {
    Path folder = file.getParent();
    if (folder != null && isPosix(folder)) {
      try (FileChannel channel = FileChannel.open(folder, READ)) {
        channel.force(true);
      } catch (IOException e) {
        LOG.debug("{} is on a file system that cannot sync a folder", folder, e);
      }
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static void copyAccess(Path from, Path to) throws IOException {
    PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    view.setPermissions(old.permissions());
    try {
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (IOException e) {
      LOG.debug("{} changes owner, since only root may give a file away", from, e);
    }
  }
}
