package io.ferrule.internal.state;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the state that is changed in place and never synced. The kernel has each change at
 * once, so it outlives the process, and writes a page to the disk only now and then however often
 * it changes. After a power cut the file may be a mix of old and new, so it is valid only during
 * the boot that wrote it.
 */
final class UnsyncedCopy {
  /** Each line is padded, so that a longer number still fits its place. */
  private static final int SPARE = 24;

  /** How many unused lines there may be, beyond one for each entry. */
  private static final int MAX_UNUSED = 1024;

  private record Place(long at, int length) {}

  private final Path path;
  private final String header;
  private final Map<String, Place> places = new HashMap<>();
  private boolean complete;
  private long end;

  UnsyncedCopy(Path path, String bootId) {
    this.path = path;
    header = "ferrule-recent-state 1 " + bootId;
  }

  Path path() {
    return path;
  }

  /** Empty if there is no copy from this boot. */
  Optional<Map<String, String>> load() throws IOException {
    List<String> lines = Files.exists(path) ? StateLine.read(path) : List.of();
    return lines.isEmpty() || !lines.get(0).equals(header)
        ? Optional.empty()
        : Optional.of(StateLine.parse(lines.subList(1, lines.size())));
  }

  /** Brings the file up to date with the entries, of which only these keys have changed. */
  void update(Map<String, String> entries, Collection<String> changed) throws IOException {
    if (!complete
        || places.size() > 2 * entries.size() + MAX_UNUSED
        || end > StateLine.LARGEST_FILE
        || !Files.exists(path)) {
      rewrite(entries);
      return;
    }
    boolean fits = true;
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      for (String key : changed) {
        fits &= write(file, key, entries.get(key));
      }
    }
    if (!fits) {
      rewrite(entries);
    }
  }

  void delete() throws IOException {
    complete = false;
    Files.deleteIfExists(path);
  }

  private boolean write(RandomAccessFile file, String key, @Nullable String value)
      throws IOException {
    String line = StateLine.format(key, value);
    Place place = places.computeIfAbsent(key, absent -> allot(line));
    if (line.length() > place.length) {
      return false;
    }
    file.seek(place.at);
    file.write(StateLine.bytes(padded(line, place)));
    return true;
  }

  private void rewrite(Map<String, String> entries) throws IOException {
    complete = false;
    places.clear();
    StringBuilder text = new StringBuilder(header).append('\n');
    end = text.length();
    entries.forEach(
        (key, value) -> {
          String line = StateLine.format(key, value);
          text.append(padded(line, places.computeIfAbsent(key, absent -> allot(line))));
        });
    Path part = path.resolveSibling("." + path.getFileName() + ".part");
    Files.createDirectories(Objects.requireNonNull(path.getParent()));
    try {
      Files.write(part, StateLine.bytes(text));
      Files.move(part, path, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
    complete = true;
  }

  private Place allot(String line) {
    Place place = new Place(end, line.length() + SPARE);
    end += place.length + 1;
    return place;
  }

  private static String padded(String line, Place place) {
    return line + " ".repeat(place.length - line.length()) + "\n";
  }
}
