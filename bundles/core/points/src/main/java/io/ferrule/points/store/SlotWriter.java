package io.ferrule.points.store;

import io.ferrule.internal.state.StateFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Takes changed slots to their file on a thread of its own, so that a slow disk delays no port. The
 * changes that come during one save share the next.
 */
final class SlotWriter {
  private final StateFile file;
  private final Executor thread;
  private final Object fileLock = new Object();
  private Map<String, Optional<String>> changes = new LinkedHashMap<>();
  private List<Runnable> waiting = new ArrayList<>();
  private boolean scheduled;
  private volatile boolean idle;
  private boolean closed;

  SlotWriter(StateFile file, Executor thread) {
    this.file = file;
    this.thread = thread;
    idle = file.idle();
  }

  /** Notes a change; null frees the slot. It does no I/O. */
  synchronized void set(String key, @Nullable String text) {
    changes.put(key, Optional.ofNullable(text));
  }

  void afterSave(Runnable then) {
    synchronized (this) {
      waiting.add(then);
    }
    saveIfDue();
  }

  void saveIfDue() {
    synchronized (this) {
      if (scheduled || (idle && changes.isEmpty() && waiting.isEmpty())) {
        return;
      }
      scheduled = true;
    }
    thread.execute(() -> save(false));
  }

  /** Saves on the caller's thread, and leaves the file to the next database. */
  void close() {
    save(true);
  }

  private void save(boolean last) {
    List<Runnable> answers = List.of();
    try {
      synchronized (fileLock) {
        Map<String, Optional<String>> taken;
        synchronized (this) {
          taken = changes;
          answers = waiting;
          changes = new LinkedHashMap<>();
          waiting = new ArrayList<>();
          scheduled = false;
        }
        if (!closed) {
          write(taken, last);
        }
      }
    } finally {
      answers.forEach(Runnable::run);
    }
  }

  private void write(Map<String, Optional<String>> taken, boolean last) {
    taken.forEach(
        (key, text) ->
            file.set(
                key,
                text.orElse(null),
                text.isEmpty() ? StateFile.Sync.AT_ONCE : StateFile.Sync.SOON));
    file.commit();
    if (last) {
      file.close();
      closed = true;
    }
    idle = closed || file.idle();
  }
}
