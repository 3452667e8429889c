package io.ferrule.internal.state;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The copy of the state that outlives a power cut. It is replaced whole, and read whole. */
final class SyncedCopy {
  private static final String HEADER = "ferrule-state 1";

  private final Path path;
  private Map<String, String> entries = Map.of();

  SyncedCopy(Path path) {
    this.path = path;
  }

  Path path() {
    return path;
  }

  /** What the file holds. */
  Map<String, String> entries() {
    return entries;
  }

  void load() throws IOException {
    if (Files.notExists(path)) {
      return;
    }
    List<String> lines = StateLine.read(path);
    if (lines.size() < 2 || !lines.get(0).equals(HEADER)) {
      throw new IOException("it does not begin with " + HEADER);
    } else if (!lines.get(lines.size() - 1).equals(end(lines.size() - 2))) {
      throw new IOException("a part of it is missing");
    }
    entries = StateLine.parse(lines.subList(1, lines.size() - 1));
  }

  void save(Map<String, String> next) throws IOException {
    if (!next.equals(entries)) {
      StringBuilder text = new StringBuilder(HEADER).append('\n');
      next.forEach((key, value) -> text.append(StateLine.format(key, value)).append('\n'));
      SafeFile.replace(path, StateLine.bytes(text.append(end(next.size())).append('\n')), false);
      entries = next;
    }
  }

  /** This needs no free space. */
  void delete() throws IOException {
    Files.deleteIfExists(path);
    SafeFile.syncFolderOf(path);
    entries = Map.of();
  }

  void setAside() throws IOException {
    Files.move(path, path.resolveSibling(path.getFileName() + ".damaged"), REPLACE_EXISTING);
  }

  private static String end(int count) {
    return "end " + count;
  }
}
