package io.ferrule.bacnet.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.state.StateFile;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The rows that a server keeps across a restart. A row's key begins with its type. */
public final class ServerState {
  private static final Logger LOG = LoggerFactory.getLogger(ServerState.class);

  private final StateFile file;
  private final String bootId;

  public ServerState(Path folder, String server, String bootId, LongSupplier clock) {
    this.bootId = bootId;
    file =
        new StateFile(new StoredCsvFile(folder, server, "state").path(), bootId, clock, LOG::warn);
  }

  /** Times on the monotonic clock hold only while this stays the same. */
  public String bootId() {
    return bootId;
  }

  /** Gives each row of this type: the rest of its key, then its fields. A bad row is removed. */
  public void read(String rowType, StoredCsvFile.RowReader reader) {
    for (Map.Entry<String, String> entry : Map.copyOf(file.entries()).entrySet()) {
      try {
        StoredRow row = new StoredRow(split(entry.getKey() + "*" + entry.getValue()));
        if (row.text().equals(rowType)) {
          reader.take(row);
        }
      } catch (IllegalArgumentException bad) {
        LOG.warn("A stored {} cannot be read, and is dropped", rowType);
        file.set(entry.getKey(), null, StateFile.Sync.SOON);
      }
    }
  }

  public boolean has(Object[] key) {
    return file.entries().containsKey(join(key));
  }

  public void put(Object[] key, StateFile.Sync sync, Object... fields) {
    file.set(join(key), join(fields), sync);
  }

  public void remove(Object[] key, StateFile.Sync sync) {
    file.set(join(key), null, sync);
  }

  /** Call it before a change is acknowledged, and once a second. */
  public void commit() {
    file.commit();
  }

  /** Why the state cannot be saved, or empty. Any thread may call it. */
  public String warning() {
    return file.failure();
  }

  public void close() {
    file.close();
  }

  /** The separator is a character that the file stores in one byte. */
  private static String join(Object[] fields) {
    return Arrays.stream(fields)
        .map(
            field ->
                String.valueOf(field).replace("%", "%25").replace("+", "%2B").replace("*", "%2A"))
        .collect(Collectors.joining("*"));
  }

  private static List<String> split(String text) {
    return Arrays.stream(text.split("\\*", -1))
        .map(field -> URLDecoder.decode(field, UTF_8))
        .toList();
  }
}
