package io.ferrule.config.sync;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.StateFileFormat;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stored state of each file and its Config Admin configuration at their last comparison. It
 * shows which of the two has changed since, and whether a missing file was deleted or has not been
 * written yet.
 */
final class SyncState {
  private static final Logger LOG = LoggerFactory.getLogger(SyncState.class);

  /**
   * Digests of both sides, each "" where that side had nothing.
   *
   * @param adminLeads whether Config Admin has a change that the file still lacks
   */
  record SyncEntry(String file, String admin, String pid, boolean adminLeads) {
    /**
     * Marks a deletion. It is kept until a new session shows that the configuration has not come
     * back, because Felix neither syncs a deletion to disk nor reports a failed one.
     */
    static final SyncEntry DELETION = new SyncEntry("", "", "", false);

    boolean isDeletion() {
      return file.isEmpty() && admin.isEmpty();
    }
  }

  private final Path path;
  private final String session;
  private Map<ConfigId, SyncEntry> entries = new HashMap<>();
  private boolean sameSession;
  private boolean unsaved;

  /** The session identifies one run of one Config Admin service. */
  SyncState(Path path, String session) {
    this.path = path;
    this.session = session;
    try {
      StateFileFormat stateFile = StateFileFormat.read(path);
      sameSession = stateFile.text("session").equals(session);
      stateFile.textsUnder("line/").forEach(this::restore);
    } catch (NoSuchFileException e) {
      LOG.debug("{} is not there yet", path);
    } catch (IOException e) {
      LOG.warn(
          "{} cannot be read ({}); the .cfg files take precedence over Config Admin",
          path,
          MessageText.cause(e));
    }
  }

  Map<ConfigId, SyncEntry> entries() {
    return entries;
  }

  /**
   * Whether Config Admin has run without a restart since the state was saved. If not, a difference
   * in Config Admin is loss or damage in its store, not a user's change.
   */
  boolean isSameSession() {
    return sameSession;
  }

  void replace(Map<ConfigId, SyncEntry> newLines) {
    boolean changed = !newLines.equals(entries) || (!sameSession && !entries.isEmpty());
    entries = newLines;
    sameSession = true;
    if (!changed && !unsaved) {
      return;
    }
    StateFileFormat stateFile = new StateFileFormat();
    stateFile.put("session", session);
    entries.forEach(
        (id, line) ->
            stateFile.put(
                "line/" + id.fileName(),
                String.join(
                    ",", line.file, line.admin, String.valueOf(line.adminLeads), line.pid)));
    try {
      stateFile.write(path);
      unsaved = false;
    } catch (IOException e) {
      if (!unsaved) {
        LOG.warn("{} cannot be saved: {}", path, MessageText.cause(e));
      }
      unsaved = true;
    }
  }

  private void restore(String fileName, String text) {
    List<String> parts = List.of(text.split(",", 4));
    if (parts.size() == 4) {
      SyncEntry line =
          new SyncEntry(
              parts.get(0), parts.get(1), parts.get(3), Boolean.parseBoolean(parts.get(2)));
      ConfigId.ofFile(fileName).ifPresent(id -> entries.put(id, line));
    }
  }
}
