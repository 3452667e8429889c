package io.ferrule.config;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each last good configuration in a file. It saves on its own thread: flash can be slow. */
final class Store implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Store.class);
  private static final long RETRY_MILLIS = 30_000;

  private final Path folder;
  private final Worker worker = new Worker("ferrule-config-store");
  private final Map<Id, LastGood> saved = new HashMap<>();
  private volatile Map<Id, LastGood> wanted;
  private boolean failing;

  Store(Path folder) {
    this.folder = folder;
    Map<Content, Content> tables = new HashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.good")) {
      files.forEach(file -> load(file, tables));
    } catch (NoSuchFileException e) {
      LOG.debug("{} is not there yet", folder);
    } catch (IOException e) {
      LOG.warn("{} cannot be read: {}", folder, Words.cause(e));
    }
    wanted = Map.copyOf(saved);
  }

  void start() {
    worker.start(() -> save() ? Worker.UNTIL_WOKEN : RETRY_MILLIS);
  }

  Map<Id, LastGood> all() {
    return wanted;
  }

  /** Makes these all that is kept. */
  void keep(Map<Id, LastGood> all) {
    wanted = Map.copyOf(all);
    worker.wake();
  }

  @Override
  public void close() {
    worker.close();
    save();
  }

  private void load(Path file, Map<Content, Content> tables) {
    try {
      LastGood good =
          LastGood.from(Archive.read(file), table -> tables.computeIfAbsent(table, same -> same));
      saved.put(good.claim().id(), good);
    } catch (IOException e) {
      LOG.warn("{}: this last good configuration cannot be read: {}", file, Words.cause(e));
    }
  }

  private synchronized boolean save() {
    Map<Id, LastGood> all = wanted;
    try {
      for (Id id : Set.copyOf(saved.keySet())) {
        if (!all.containsKey(id)) {
          Files.deleteIfExists(fileOf(id));
          saved.remove(id);
        }
      }
      for (Map.Entry<Id, LastGood> entry : all.entrySet()) {
        if (!entry.getValue().equals(saved.get(entry.getKey()))) {
          entry.getValue().toArchive().write(fileOf(entry.getKey()));
          saved.put(entry.getKey(), entry.getValue());
        }
      }
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn(
            "{}: the last good configuration cannot be saved ({}); it lasts only until a restart",
            folder,
            Words.cause(e));
      }
      failing = true;
    }
    return !failing;
  }

  /** The digest keeps apart names that differ only in case or in what is not ASCII. */
  private Path fileOf(Id id) {
    String plain = (id.pid() + "-" + id.name()).replaceAll("[^\\w.-]", "_");
    return folder.resolve(plain + "." + Content.digestOf(id.fileName()).substring(0, 8) + ".good");
  }
}
