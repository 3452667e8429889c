package io.ferrule.config.run;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.plan.LastGoodConfig;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.StateFileFormat;
import io.ferrule.config.support.WorkerThread;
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

/**
 * Stores each last good configuration in a file. It saves on its own thread, because flash memory
 * can be slow.
 */
public final class LastGoodStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LastGoodStore.class);
  private static final long RETRY_MILLIS = 30_000;

  private final Path folder;
  private final WorkerThread worker = new WorkerThread("ferrule-config-store");
  private final Map<ConfigId, LastGoodConfig> saved = new HashMap<>();
  private volatile Map<ConfigId, LastGoodConfig> wanted;
  private boolean failing;

  public LastGoodStore(Path folder) {
    this.folder = folder;
    Map<FileContent, FileContent> tables = new HashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.good")) {
      files.forEach(file -> load(file, tables));
    } catch (NoSuchFileException e) {
      LOG.debug("{} is not there yet", folder);
    } catch (IOException e) {
      LOG.warn("{} cannot be read: {}", folder, MessageText.cause(e));
    }
    wanted = Map.copyOf(saved);
  }

  void start() {
    worker.start(() -> save() ? WorkerThread.UNTIL_WOKEN : RETRY_MILLIS);
  }

  public Map<ConfigId, LastGoodConfig> all() {
    return wanted;
  }

  /** Replaces the whole stored set with these. */
  public void keep(Map<ConfigId, LastGoodConfig> all) {
    wanted = Map.copyOf(all);
    worker.wake();
  }

  @Override
  public void close() {
    worker.close();
    save();
  }

  private void load(Path file, Map<FileContent, FileContent> tables) {
    try {
      LastGoodConfig good =
          LastGoodConfig.from(
              StateFileFormat.read(file), table -> tables.computeIfAbsent(table, same -> same));
      saved.put(good.claim().id(), good);
    } catch (IOException e) {
      LOG.warn("{}: this last good configuration cannot be read: {}", file, MessageText.cause(e));
    }
  }

  private synchronized boolean save() {
    Map<ConfigId, LastGoodConfig> all = wanted;
    try {
      for (ConfigId id : Set.copyOf(saved.keySet())) {
        if (!all.containsKey(id)) {
          Files.deleteIfExists(fileOf(id));
          saved.remove(id);
        }
      }
      for (Map.Entry<ConfigId, LastGoodConfig> entry : all.entrySet()) {
        if (!entry.getValue().equals(saved.get(entry.getKey()))) {
          entry.getValue().toStateFile().write(fileOf(entry.getKey()));
          saved.put(entry.getKey(), entry.getValue());
        }
      }
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn(
            "{}: the last good configuration cannot be saved ({}); it lasts only until a restart",
            folder,
            MessageText.cause(e));
      }
      failing = true;
    }
    return !failing;
  }

  /** The digest separates names that differ only in case or in non-ASCII characters. */
  private Path fileOf(ConfigId id) {
    String plain = (id.pid() + "-" + id.name()).replaceAll("[^\\w.-]", "_");
    return folder.resolve(
        plain + "." + FileContent.digestOf(id.fileName()).substring(0, 8) + ".good");
  }
}
