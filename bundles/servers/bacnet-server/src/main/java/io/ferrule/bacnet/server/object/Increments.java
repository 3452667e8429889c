package io.ferrule.bacnet.server.object;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.ObjectKey;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.store.StoredFile;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The COV increments that clients have written. They last through a restart, until the
 * configuration gives the object another increment than it had then.
 */
public final class Increments {
  private static final Logger LOG = LoggerFactory.getLogger(Increments.class);

  /** Spares the flash card when a client sets thousands. */
  private static final Duration SAVE_DELAY = Duration.ofSeconds(10);

  private record Written(float value, float configured) {}

  private final StoredFile file;
  private final Loop loop;
  private final Map<ObjectKey, Written> written = new LinkedHashMap<>();
  private boolean unsaved;

  public Increments(StoredFile file, Loop loop) {
    this.file = file;
    this.loop = loop;
    try {
      file.parse(
          file.load(),
          row -> {
            if (row.text().equals("increment")) {
              written.put(ObjectKey.read(row), new Written(row.real(), row.real()));
            }
          });
    } catch (IOException e) {
      LOG.warn("The COV increments in {} are lost: {}", file.path(), e.toString());
    }
  }

  public float of(Node node, Offer offer) {
    Written own = written.get(ObjectKey.of(node, offer));
    return own != null && own.configured == offer.increment() ? own.value : offer.increment();
  }

  void set(Node node, Offer offer, float value) {
    if (value != of(node, offer)) {
      written.put(ObjectKey.of(node, offer), new Written(value, offer.increment()));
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
