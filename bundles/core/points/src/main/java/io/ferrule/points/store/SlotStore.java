package io.ferrule.points.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.event.Roster;
import io.ferrule.api.point.Value;
import io.ferrule.internal.state.StateFile;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.net.URLEncoder;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The filled priority slots, as they are stored. A slot returns only to the very point that it was
 * filled for, and is freed for good once that name is declared as something else. The database's
 * lock guards it, except where a method says otherwise.
 */
public final class SlotStore {
  private static final Logger LOG = LoggerFactory.getLogger(SlotStore.class);

  private final @Nullable SlotWriter writer;

  /** By device, then by key. */
  private final Map<String, Map<String, StoredSlot>> slots = new HashMap<>();

  private final Set<String> awaitingPort = new HashSet<>();

  /** Stores nothing. */
  public SlotStore() {
    writer = null;
  }

  /** The executor runs the saves, one after another. */
  public SlotStore(StateFile file, Executor thread) {
    SlotWriter created = new SlotWriter(file, thread);
    writer = created;
    for (Map.Entry<String, String> entry : file.entries().entrySet()) {
      try {
        add(StoredSlot.parse(entry.getKey(), entry.getValue()));
      } catch (IllegalArgumentException bad) {
        LOG.warn("A stored priority slot cannot be read, and is freed");
        created.set(entry.getKey(), null);
      }
    }
  }

  /**
   * After a device's declaration or deletion: gives its points their slots, and frees those of
   * other points.
   */
  public void restore(PointDirectory directory, String device) {
    awaitingPort.remove(device);
    for (StoredSlot slot : List.copyOf(slots.getOrDefault(device, Map.of()).values())) {
      PointState state = directory.point(device + "/" + slot.point());
      if (state == null
          || !state.info().access().writable()
          || !digest(state.identity()).equals(slot.identity())) {
        remove(device, slot.key());
      } else if (digest(state.device().endpoint()).equals(slot.endpoint())) {
        state.device().priorities(state).restore(slot.priority(), slot.value());
      } else if (state.device().endpoint().isEmpty()) {
        awaitingPort.add(device);
      } else {
        remove(device, slot.key());
      }
    }
  }

  /** The devices whose slots cannot return until it is known where their port leads. */
  public Set<String> awaitingPort() {
    return Collections.unmodifiableSet(awaitingPort);
  }

  /** Frees the slots of the driver's deleted devices. A disabled one is on no roster, but stays. */
  public void keepOnly(Roster roster, PointDirectory directory) {
    String driver = URLEncoder.encode(roster.driver(), UTF_8);
    removeIf(
        slot ->
            slot.driver().equals(driver)
                && !roster.devices().contains(slot.device())
                && directory.device(slot.device()) == null);
  }

  /** Stores a slot that a command has filled, or freed if the value is null. */
  public void set(PointState state, int priority, @Nullable Value value) {
    String device = state.device().name();
    if (value == null) {
      remove(device, StoredSlot.key(device, state.name(), priority));
    } else if (writer != null) {
      String driver = URLEncoder.encode(state.device().driver(), UTF_8);
      StoredSlot slot =
          new StoredSlot(
              device,
              state.name(),
              priority,
              driver,
              digest(state.identity()),
              digest(state.device().endpoint()),
              value);
      add(slot);
      writer.set(slot.key(), slot.text());
    }
  }

  /** Runs the task once all changes so far are stored. Not under the database's lock. */
  public void afterSave(Runnable then) {
    if (writer == null) {
      then.run();
    } else {
      writer.afterSave(then);
    }
  }

  /** Call it about once a second. Not under the database's lock. */
  public void saveIfDue() {
    if (writer != null) {
      writer.saveIfDue();
    }
  }

  /** Not under the database's lock. */
  public void close() {
    if (writer != null) {
      writer.close();
    }
  }

  private void add(StoredSlot slot) {
    slots.computeIfAbsent(slot.device(), absent -> new HashMap<>()).put(slot.key(), slot);
  }

  private void removeIf(Predicate<StoredSlot> gone) {
    slots.values().stream()
        .flatMap(ofDevice -> ofDevice.values().stream())
        .filter(gone)
        .toList()
        .forEach(slot -> remove(slot.device(), slot.key()));
  }

  private void remove(String device, String key) {
    Map<String, StoredSlot> ofDevice = slots.get(device);
    if (writer != null && ofDevice != null && ofDevice.remove(key) != null) {
      writer.set(key, null);
      slots.remove(device, Map.of());
    }
  }

  private static String digest(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }
}
