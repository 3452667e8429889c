package io.ferrule.bacnet.server.object;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.PointObjectKey;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The COV increments that clients have written. They survive a restart. One is ignored once the
 * object's configured increment changes.
 */
public final class CovIncrements {
  private static final Logger LOG = LoggerFactory.getLogger(CovIncrements.class);

  /** Saving is delayed, to limit flash wear when a client writes thousands. */
  private static final Duration SAVE_DELAY = Duration.ofSeconds(10);

  private record WrittenIncrement(float value, float configured) {}

  private final StoredCsvFile file;
  private final Loop loop;
  private final Map<PointObjectKey, WrittenIncrement> written = new LinkedHashMap<>();
  private boolean unsaved;

  public CovIncrements(StoredCsvFile file, Loop loop) {
    this.file = file;
    this.loop = loop;
    try {
      file.parse(
          file.load(),
          row -> {
            if (row.text().equals("increment")) {
              written.put(PointObjectKey.read(row), new WrittenIncrement(row.real(), row.real()));
            }
          });
    } catch (IOException e) {
      LOG.warn("The COV increments in {} are lost: {}", file.path(), e.toString());
    }
  }

  public float of(ServedDevice device, PointObject pointObject) {
    WrittenIncrement own = written.get(PointObjectKey.of(device, pointObject));
    return own != null && own.configured == pointObject.increment()
        ? own.value
        : pointObject.increment();
  }

  void set(ServedDevice device, PointObject pointObject, float value) {
    if (value != of(device, pointObject)) {
      written.put(
          PointObjectKey.of(device, pointObject),
          new WrittenIncrement(value, pointObject.increment()));
      if (!unsaved) {
        unsaved = true;
        loop.schedule(SAVE_DELAY, this::save);
      }
    }
  }

  public void save() {
    try {
      if (unsaved) {
        unsaved = false;
        file.save(
            file.format(
                out ->
                    written.forEach(
                        (key, own) -> out.row(key.row("increment", own.value, own.configured)))));
      }
    } catch (IOException e) {
      LOG.warn("The COV increments could not be saved in {}: {}", file.path(), e.toString());
    }
  }
}
