package io.ferrule.internal.state;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keys and values that outlive a restart. Each committed change outlives the process, in an {@link
 * UnsyncedCopy}. Its {@link Sync} says when it also reaches the {@link SyncedCopy}. One thread at a
 * time may use it.
 */
public final class StateFile {
  private static final long INTERVAL = Duration.ofMinutes(5).toNanos();
  private static final long RETRY = Duration.ofSeconds(10).toNanos();

  /** How many early syncs may follow each other. One more is earned in each interval. */
  private static final int BURST = 20;

  /** When a change must be safe from a power cut. */
  public enum Sync {
    /** When {@link #commit} returns. If that fails, the old value at least cannot come back. */
    AT_ONCE,
    /** At once if changes are rare, and otherwise within two intervals. */
    SOON,
    /** With the next change that needs it. */
    NOT_NEEDED
  }

  private final SyncedCopy synced;
  private final UnsyncedCopy unsynced;
  private final LongSupplier clock;
  private final Consumer<String> log;
  private final Map<String, String> entries = new LinkedHashMap<>();
  private final Set<String> changed = new LinkedHashSet<>();
  private final Map<String, Long> changedAt = new HashMap<>();

  /**
   * A key that was removed lately stays out of the synced copy. Otherwise a client that sets and
   * removes it in a loop would force a sync with each removal.
   */
  private final Map<String, Long> removedAt = new HashMap<>();

  private boolean urgent;
  private boolean early;
  private boolean unsaved;
  private int earlyLeft = BURST;
  private long intervalBegan;
  private long failedAt;
  private volatile String failure = "";

  /**
   * Reads the files. A damaged one is not used.
   *
   * @param clock monotonic, in nanoseconds
   * @param log takes warnings
   */
  public StateFile(Path path, String bootId, LongSupplier clock, Consumer<String> log) {
    Path file = path.toAbsolutePath();
    synced = new SyncedCopy(file);
    unsynced = new UnsyncedCopy(file.resolveSibling(file.getFileName() + ".recent"), bootId);
    this.clock = clock;
    this.log = log;
    intervalBegan = clock.getAsLong();
    loadSynced();
    entries.putAll(loadUnsynced().orElse(synced.entries()));
    unsaved = !entries.equals(synced.entries());
    urgent = !entries.keySet().containsAll(synced.entries().keySet());
  }

  public Map<String, String> entries() {
    return Collections.unmodifiableMap(entries);
  }

  /** Sets a key, or removes it if the value is null. Call {@link #commit} afterwards. */
  public void set(String key, @Nullable String value, Sync sync) {
    if (Objects.equals(value, value == null ? entries.remove(key) : entries.put(key, value))) {
      return;
    }
    changed.add(key);
    if (sync == Sync.NOT_NEEDED) {
      return;
    }
    long now = clock.getAsLong();
    Long before = changedAt.put(key, now);
    unsaved = true;
    if (value == null) {
      removedAt.put(key, now);
    } else if (sync == Sync.AT_ONCE) {
      removedAt.remove(key);
    }
    if (!Objects.equals(value, synced.entries().get(key))) {
      urgent |= sync == Sync.AT_ONCE;
      early |= before == null || now - before >= INTERVAL;
    }
  }

  /** Writes the changes. Call it also about once a second, unless it is {@link #idle}. */
  public void commit() {
    long now = clock.getAsLong();
    boolean failing = !failure.isEmpty();
    if (failing && !urgent && now - failedAt < RETRY) {
      if (!changed.isEmpty()) {
        updateUnsynced();
      }
      return;
    }
    boolean due = urgent || failing;
    if (now - intervalBegan >= INTERVAL) {
      earlyLeft = (int) Math.min(BURST, earlyLeft + (now - intervalBegan) / INTERVAL);
      intervalBegan = now;
      changedAt.values().removeIf(at -> now - at >= INTERVAL);
      removedAt.values().removeIf(at -> now - at >= INTERVAL);
      due |= unsaved;
    }
    if (early && !due && earlyLeft > 0) {
      earlyLeft--;
      due = true;
    }
    early = false;
    boolean written = (changed.isEmpty() && !failing) || updateUnsynced();
    if (due || !written) {
      Map<String, String> lasting = new LinkedHashMap<>(entries);
      removedAt.forEach(
          (key, at) -> lasting.compute(key, (same, value) -> now - at < INTERVAL ? null : value));
      written &= saveSynced(lasting);
    }
    if (written) {
      failure = "";
    }
  }

  /** Whether all is stored, so that {@link #commit} has nothing to do. */
  public boolean idle() {
    return changed.isEmpty() && !unsaved && failure.isEmpty();
  }

  /** Why the state cannot be saved; empty if it can. Any thread may call it. */
  public String failure() {
    return failure;
  }

  /** Makes everything safe from a power cut. */
  public void close() {
    if (!changed.isEmpty()) {
      updateUnsynced();
    }
    if (saveSynced(new LinkedHashMap<>(entries))) {
      deleteUnsynced();
    }
  }

  private void loadSynced() {
    try {
      synced.load();
    } catch (IOException damaged) {
      log.accept(
          synced.path()
              + " is damaged or from a newer Ferrule, and is not used: "
              + damaged.getMessage());
      try {
        synced.setAside();
      } catch (IOException stuck) {
        log.accept(synced.path() + " cannot be renamed; delete it: " + stuck);
      }
    }
  }

  private Optional<Map<String, String>> loadUnsynced() {
    try {
      return unsynced.load();
    } catch (IOException damaged) {
      log.accept(unsynced.path() + " is damaged, and is not used: " + damaged.getMessage());
      deleteUnsynced();
      return Optional.empty();
    }
  }

  private boolean updateUnsynced() {
    try {
      unsynced.update(entries, changed);
      return true;
    } catch (IOException e) {
      fail(e);
      deleteUnsynced();
      return false;
    } finally {
      changed.clear();
    }
  }

  private boolean saveSynced(Map<String, String> lasting) {
    try {
      synced.save(lasting);
      unsaved = lasting.size() != entries.size();
      return true;
    } catch (IOException e) {
      fail(e);
      if (urgent) {
        deleteSynced();
      }
      return false;
    } finally {
      urgent = false;
    }
  }

  private void deleteSynced() {
    try {
      synced.delete();
    } catch (IOException e) {
      outOfDate(synced.path(), e);
    }
  }

  private void deleteUnsynced() {
    try {
      unsynced.delete();
    } catch (IOException e) {
      outOfDate(unsynced.path(), e);
    }
  }

  private void outOfDate(Path file, IOException cause) {
    if (!failure.contains(file + " is out of date")) {
      String why =
          file + " is out of date and cannot be deleted. Delete it before the next start: " + cause;
      failure = failure.isEmpty() ? why : failure + ". " + why;
      log.accept(why);
    }
  }

  private void fail(IOException cause) {
    failedAt = clock.getAsLong();
    if (failure.isEmpty()) {
      failure =
          synced.path()
              + " cannot be saved, so a restart may lose what it holds. Check that the disk is not full: "
              + cause;
      log.accept(failure);
    }
  }
}
