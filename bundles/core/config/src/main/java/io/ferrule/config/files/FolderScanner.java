package io.ferrule.config.files;

import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the files of a folder. A change counts only when the file has settled, that is, stayed the
 * same for a short time. Not thread-safe.
 */
public final class FolderScanner {
  /** How long a file must stay the same before it is read. */
  static final long SETTLE_NANOS = Duration.ofMillis(500).toNanos();

  /**
   * How long a file must be missing before it counts as deleted. Some editors save by deleting the
   * file and creating it again.
   */
  public static final long DELETION_NANOS = Duration.ofSeconds(1).toNanos();

  private static final int MOST_FILES = 5000;
  private static final String MISSING = "";
  private static final FileContent UNFINISHED = FileContent.faulty("is still being written");

  private final Path path;
  private final Predicate<String> wanted;
  private final int mostBytes;
  private final String stampAttributes;
  private final Map<String, FileState> entries = new HashMap<>();
  private final List<QuickStamp> quickStamps = new ArrayList<>();
  private boolean listed;
  private String fault = "";

  FolderScanner(Path path, Predicate<String> wanted, int mostBytes) {
    this.path = path;
    this.wanted = wanted;
    this.mostBytes = mostBytes;
    // The ctime also reveals changed permissions, and a copy that kept the old modification time.
    this.stampAttributes =
        path.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? "unix:size,lastModifiedTime,ctime,ino"
            : "size,lastModifiedTime,creationTime";
  }

  /** Checks every file, and returns whether anything must be read again. */
  public boolean scan(long now) {
    String oldFault = fault;
    updateStamps(now);
    List<FileState> due =
        entries.values().stream()
            .filter(entry -> entry.isPending() && entry.isStable(now) && !entry.isMissing())
            .toList();
    Set<Path> open = OpenFileDetector.beingWritten(due.stream().map(entry -> entry.file).toList());
    boolean changed = !fault.equals(oldFault);
    for (FileState entry : due) {
      if (!open.contains(entry.file)) {
        entry.settle();
        changed = true;
      }
    }
    return entries.values().removeIf(entry -> entry.isMissing() && entry.isStable(now)) || changed;
  }

  /**
   * Whether modification times and sizes are the same as at the last scan. Much faster than a scan.
   */
  public boolean looksUnchanged() {
    for (QuickStamp quickStamp : quickStamps) {
      if (!quickStamp.isUnchanged()) {
        return false;
      }
    }
    return listed && fault.isEmpty();
  }

  /** Accepts every file as it is now, without waiting for it to settle. */
  void takeAll() {
    updateStamps(0);
    entries.values().forEach(FileState::settle);
  }

  /** Accepts at once a file that this bundle has just written or deleted. */
  public void take(String name) {
    FileState entry = new FileState(path.resolve(name));
    entry.seen = stamp(entry.file);
    entry.settle();
    entries.compute(name, (key, old) -> entry.isMissing() ? null : entry);
  }

  /** Whether a file has changed too recently to count as settled. */
  public boolean isSettling(long now) {
    return entries.values().stream().anyMatch(entry -> entry.isPending() && !entry.isStable(now));
  }

  /**
   * Whether a change has been seen but not yet accepted, perhaps because the file is still open for
   * writing.
   */
  public boolean isPending() {
    return entries.values().stream().anyMatch(FileState::isPending);
  }

  /** Whether the file on disk, or its absence, still matches {@link #content}. */
  public boolean isCurrent(String name) {
    FileState entry = entries.get(name);
    return entry == null
        ? !Files.exists(path.resolve(name))
        : !entry.isPending() && stamp(entry.file).equals(entry.settled);
  }

  /**
   * False until the folder has been listed once. Until then its files are unknown; do not treat it
   * as empty.
   */
  public boolean isListed() {
    return listed;
  }

  public String fault() {
    return fault;
  }

  public int size() {
    return entries.size();
  }

  Set<String> names() {
    return entries.entrySet().stream()
        .filter(entry -> entry.getValue().known)
        .map(Map.Entry::getKey)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public FileContent content(String name) {
    FileState entry = entries.get(name);
    if (entry == null) {
      return UNFINISHED;
    }
    if (!entry.settled.equals(entry.loaded)) {
      FileContent content = read(entry.file, mostBytes);
      if (stamp(entry.file).equals(entry.settled)) {
        entry.content = content;
        entry.loaded = entry.settled;
      }
    }
    return entry.content;
  }

  /** Frees the bytes of all other files. */
  void keepOnly(Set<String> names) {
    entries.forEach(
        (name, entry) -> {
          if (!names.contains(name)) {
            entry.content = UNFINISHED;
            entry.loaded = MISSING;
          }
        });
  }

  private void updateStamps(long now) {
    // Take each quick stamp before the full one, so that a change between the two is not missed.
    quickStamps.clear();
    quickStamps.add(QuickStamp.at(path));
    Map<String, Path> files = list();
    if (files == null) {
      return;
    }
    files.forEach((name, file) -> entries.computeIfAbsent(name, key -> new FileState(file)));
    entries.forEach(
        (name, entry) -> {
          quickStamps.add(QuickStamp.at(entry.file));
          String stamp = files.containsKey(name) ? stamp(entry.file) : MISSING;
          if (!stamp.equals(entry.seen)) {
            entry.seen = stamp;
            entry.since = !listed && isOld(entry.file) ? now - SETTLE_NANOS : now;
          }
          // A file that exists at startup counts even if it is still being written, so that its
          // last good configuration runs.
          entry.known |= !listed;
        });
    listed = true;
  }

  private @Nullable Map<String, Path> list() {
    Map<String, Path> files = new HashMap<>();
    fault = "";
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(path)) {
      for (Path file : stream) {
        String name = file.getFileName().toString();
        if (!name.startsWith(".") && wanted.test(name)) {
          files.put(name, file);
        }
        if (files.size() > MOST_FILES) {
          throw new IOException("it has more than " + MOST_FILES + " files");
        }
      }
      return files;
    } catch (NoSuchFileException e) {
      return files;
    } catch (IOException e) {
      fault = "the folder cannot be read: " + MessageText.cause(e);
    } catch (DirectoryIteratorException e) {
      fault = "the folder cannot be read: " + e.getMessage();
    }
    return null;
  }

  private String stamp(Path file) {
    try {
      return Files.readAttributes(file, stampAttributes).toString();
    } catch (IOException e) {
      return e instanceof NoSuchFileException && !Files.isSymbolicLink(file)
          ? MISSING
          : MessageText.cause(e);
    }
  }

  private static boolean isOld(Path file) {
    return Duration.ofMillis(System.currentTimeMillis() - file.toFile().lastModified()).toNanos()
        > SETTLE_NANOS;
  }

  static FileContent read(Path file, int mostBytes) {
    // Opening a pipe would block.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return FileContent.faulty("is not an ordinary file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(mostBytes + 1);
      return bytes.length > mostBytes
          ? FileContent.faulty("is larger than the limit of " + mostBytes / 1024 + " KiB")
          : FileContent.of(bytes);
    } catch (IOException e) {
      return FileContent.faulty("cannot be read: " + MessageText.cause(e));
    }
  }

  /**
   * A file's modification time and size. It uses java.io, whose calls are fast even before the JIT
   * has compiled them.
   */
  private record QuickStamp(File file, long modified, long length) {
    static QuickStamp at(Path path) {
      File file = path.toFile();
      return new QuickStamp(file, file.lastModified(), file.length());
    }

    boolean isUnchanged() {
      return file.lastModified() == modified && file.length() == length;
    }
  }

  /**
   * A file's attribute stamps: at the last scan, when it last settled, and when its content was
   * read.
   */
  private static final class FileState {
    final Path file;
    String seen = MISSING;
    String settled = MISSING;
    String loaded = MISSING;
    long since;
    boolean known;
    FileContent content = UNFINISHED;

    FileState(Path file) {
      this.file = file;
    }

    boolean isMissing() {
      return seen.equals(MISSING);
    }

    boolean isPending() {
      return isMissing() || !seen.equals(settled);
    }

    boolean isStable(long now) {
      return now - since >= (isMissing() ? DELETION_NANOS : SETTLE_NANOS);
    }

    void settle() {
      settled = seen;
      known = true;
    }
  }
}
