package io.ferrule.internal.file;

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

/** Writes, syncs and renames, so that a power cut leaves either the old file or the new one. */
public final class SafeFile {
  /** How the name of a file ends while {@link #update} or {@link #stage} writes it. */
  public static final String DRAFT = ".ferrule-draft";

  /**
   * The same for {@link #replace}. It differs because the config bundle deletes all drafts in etc/
   * as leftovers of its own, while the web bundle or the launcher may be saving a file there.
   */
  public static final String PART = ".part";

  private static final int CHUNK = 64 * 1024;

  private SafeFile() {}

  /**
   * Saves new content in a file that a user may have set up: a link is followed, and the file keeps
   * its mode and owner. A new file that is secret gets mode 0600.
   */
  public static void update(Path path, byte[] bytes, boolean secret) throws IOException {
    Path target = targetOf(path);
    rename(stage(target, bytes, secret), target);
  }

  /**
   * Puts a new file in the place of whatever has this name. It follows no link, so root may use it
   * in another user's folder. A secret file gets mode 0600.
   */
  public static void replace(Path path, byte[] bytes, boolean secret) throws IOException {
    Path target = path.toAbsolutePath();
    Path part = target.resolveSibling("." + target.getFileName() + PART);
    rename(writeDraft(part, target, bytes, secret, false), target);
  }

  private static void rename(Path draft, Path target) throws IOException {
    try {
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    syncFolderOf(target);
  }

  /** A link is kept, and the file behind it is replaced. */
  public static Path targetOf(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  public static Path draftOf(Path target) {
    return target.resolveSibling("." + target.getFileName() + DRAFT);
  }

  /** The first half of {@link #update}: writes and syncs the draft, and leaves the rename. */
  public static Path stage(Path target, byte[] bytes, boolean secret) throws IOException {
    return writeDraft(draftOf(target), target, bytes, secret, Files.exists(target));
  }

  private static Path writeDraft(
      Path draft, Path target, byte[] bytes, boolean secret, boolean keepAccess)
      throws IOException {
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      syncFolderOf(folder);
    }
    FileAttribute<?>[] mode =
        isPosix(folder) && (secret || keepAccess)
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    Files.deleteIfExists(draft);
    try (FileChannel channel = FileChannel.open(draft, Set.of(CREATE_NEW, WRITE), mode)) {
      // Java copies each write through a direct buffer of its size, and keeps the buffer.
      for (int at = 0; at < bytes.length; ) {
        at += channel.write(ByteBuffer.wrap(bytes, at, Math.min(CHUNK, bytes.length - at)));
      }
      if (isPosix(folder) && keepAccess) {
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
  public static void syncFolderOf(Path file) {
    Path folder = file.getParent();
    if (folder != null && isPosix(folder)) {
      try (FileChannel channel = FileChannel.open(folder, READ)) {
        channel.force(true);
      } catch (IOException e) {
        debug(folder + " is on a file system that cannot sync a folder", e);
      }
    }
  }

  /** The launcher uses this class too, and has no SLF4J. */
  private static void debug(String message, IOException cause) {
    System.getLogger(SafeFile.class.getName()).log(System.Logger.Level.DEBUG, message, cause);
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
      debug(from + " changes owner, since only root may give a file away", e);
    }
  }
}
