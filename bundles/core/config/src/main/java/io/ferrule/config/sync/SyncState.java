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
 * How each file and its configuration stood when they were last compared. It tells which of the two
 * has changed since, and a file that was deleted from one that is yet to be written.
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
     * Kept until a new session shows that the configuration has stayed away. Felix neither syncs a
     * deletion from its store nor reports that one failed.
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

  /** The session tells one run of one Config Admin from any other. */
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
          "{} cannot be read ({}); the .cfg files are taken as they are",
          path,
          MessageText.cause(e));
    }
  }

  Map<ConfigId, SyncEntry> entries() {
    return entries;
  }

  /** If not, a difference in Config Admin is loss or damage in its store, and nobody's wish. */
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
