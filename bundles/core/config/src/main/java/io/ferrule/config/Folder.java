package io.ferrule.config;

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

/** A folder's files as they were when each last came to rest. One thread uses it. */
final class Folder {
  /** How long a file must stay the same before it is read. */
  static final long REST = Duration.ofMillis(500).toNanos();

  /** How long a file must stay away before it counts as deleted; editors delete, then create. */
  static final long GONE = Duration.ofSeconds(1).toNanos();

  private static final int MOST_FILES = 5000;
  private static final String MISSING = "";
  private static final Content UNFINISHED = Content.faulty("is still being written");

  private final Path path;
  private final Predicate<String> wanted;
  private final int mostBytes;
  private final String stampAttributes;
  private final Map<String, Entry> entries = new HashMap<>();
  private final List<Glance> glances = new ArrayList<>();
  private boolean listed;
  private String fault = "";

  Folder(Path path, Predicate<String> wanted, int mostBytes) {
    this.path = path;
    this.wanted = wanted;
    this.mostBytes = mostBytes;
    // The change time also shows a new mode, and a copy that kept the old modification time.
    this.stampAttributes =
        path.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? "unix:size,lastModifiedTime,ctime,ino"
            : "size,lastModifiedTime,creationTime";
  }

  /** Looks at every file, and says whether anything is to be read anew. */
  boolean scan(long now) {
    String oldFault = fault;
    look(now);
    List<Entry> due =
        entries.values().stream()
            .filter(entry -> entry.isPending() && entry.hasRested(now) && !entry.isMissing())
            .toList();
    Set<Path> open = OpenFiles.beingWritten(due.stream().map(entry -> entry.file).toList());
    boolean changed = !fault.equals(oldFault);
    for (Entry entry : due) {
      if (!open.contains(entry.file)) {
        entry.settle();
        changed = true;
      }
    }
    return entries.values().removeIf(entry -> entry.isMissing() && entry.hasRested(now)) || changed;
  }

  /** Whether dates and sizes are as at the last scan. It costs a small part of one. */
  boolean looksUnchanged() {
    for (Glance glance : glances) {
      if (!glance.holds()) {
        return false;
      }
    }
    return listed && fault.isEmpty();
  }

  /** Takes every file as it is now. */
  void takeAll() {
    look(0);
    entries.values().forEach(Entry::settle);
  }

  /** Takes a file that we have just written or deleted ourselves. */
  void take(String name) {
    Entry entry = new Entry(path.resolve(name));
    entry.seen = stamp(entry.file);
    entry.settle();
    entries.compute(name, (key, old) -> entry.isMissing() ? null : entry);
  }

  /** Whether a change has been seen that is about to come to rest. */
  boolean isSettling(long now) {
    return entries.values().stream().anyMatch(entry -> entry.isPending() && !entry.hasRested(now));
  }

  /** Whether a change has been seen and not taken, perhaps since the file is held open. */
  boolean isPending() {
    return entries.values().stream().anyMatch(Entry::isPending);
  }

  /** Whether the file, or its absence, is at this moment as {@link #content} has it. */
  boolean isCurrent(String name) {
    Entry entry = entries.get(name);
    return entry == null
        ? !Files.exists(path.resolve(name))
        : !entry.isPending() && stamp(entry.file).equals(entry.settled);
  }

  /** False until the folder could be listed: its files are unknown, which is not "none". */
  boolean isListed() {
    return listed;
  }

  String fault() {
    return fault;
  }

  int size() {
    return entries.size();
  }

  Set<String> names() {
    return entries.entrySet().stream()
        .filter(entry -> entry.getValue().known)
        .map(Map.Entry::getKey)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  Content content(String name) {
    Entry entry = entries.get(name);
    if (entry == null) {
      return UNFINISHED;
    }
    if (!entry.settled.equals(entry.loaded)) {
      Content content = read(entry.file, mostBytes);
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

  private void look(long now) {
    // Each glance comes before the closer look, so that no change can fall between them.
    glances.clear();
    glances.add(Glance.at(path));
    Map<String, Path> files = list();
    if (files == null) {
      return;
    }
    files.forEach((name, file) -> entries.computeIfAbsent(name, key -> new Entry(file)));
    entries.forEach(
        (name, entry) -> {
          glances.add(Glance.at(entry.file));
          String stamp = files.containsKey(name) ? stamp(entry.file) : MISSING;
          if (!stamp.equals(entry.seen)) {
            entry.seen = stamp;
            entry.since = !listed && isOld(entry.file) ? now - REST : now;
          }
          // What is there at the start counts even while unfinished, so its last good one runs.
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
      fault = "the folder cannot be read: " + Words.cause(e);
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
          : Words.cause(e);
    }
  }

  private static boolean isOld(Path file) {
    return Duration.ofMillis(System.currentTimeMillis() - file.toFile().lastModified()).toNanos()
        > REST;
  }

  static Content read(Path file, int mostBytes) {
    // Opening a pipe would block.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return Content.faulty("is not an ordinary file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(mostBytes + 1);
      return bytes.length > mostBytes
          ? Content.faulty("is larger than the limit of " + mostBytes / 1024 + " KiB")
          : Content.of(bytes);
    } catch (IOException e) {
      return Content.faulty("cannot be read: " + Words.cause(e));
    }
  }

  /** Through java.io, whose calls go straight to the system even before they are compiled. */
  private record Glance(File file, long modified, long length) {
    static Glance at(Path path) {
      File file = path.toFile();
      return new Glance(file, file.lastModified(), file.length());
    }

    boolean holds() {
      return file.lastModified() == modified && file.length() == length;
    }
  }

  /** A file's stamps: as last seen, as it last came to rest, and as its content was read. */
  private static final class Entry {
    final Path file;
    String seen = MISSING;
    String settled = MISSING;
    String loaded = MISSING;
    long since;
    boolean known;
    Content content = UNFINISHED;

    Entry(Path file) {
      this.file = file;
    }

    boolean isMissing() {
      return seen.equals(MISSING);
    }

    boolean isPending() {
      return isMissing() || !seen.equals(settled);
    }

    boolean hasRested(long now) {
      return now - since >= (isMissing() ? GONE : REST);
    }

    void settle() {
      settled = seen;
      known = true;
    }
  }
}
