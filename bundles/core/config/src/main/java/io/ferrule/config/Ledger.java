package io.ferrule.config;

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
final class Ledger {
  private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);

  /**
   * Digests of both sides, each "" where that side had nothing.
   *
   * @param adminLeads whether Config Admin has a change that the file still lacks
   */
  record Line(String file, String admin, String pid, boolean adminLeads) {
    /**
     * Kept until a new session shows that the configuration has stayed away. Felix neither syncs a
     * deletion from its store nor reports that one failed.
     */
    static final Line DELETION = new Line("", "", "", false);

    boolean isDeletion() {
      return file.isEmpty() && admin.isEmpty();
    }
  }

  private final Path path;
  private final String session;
  private Map<Id, Line> lines = new HashMap<>();
  private boolean sameSession;
  private boolean unsaved;

  /** The session tells one run of one Config Admin from any other. */
  Ledger(Path path, String session) {
    this.path = path;
    this.session = session;
    try {
      Archive archive = Archive.read(path);
      sameSession = archive.text("session").equals(session);
      archive.textsUnder("line/").forEach(this::restore);
    } catch (NoSuchFileException e) {
      LOG.debug("{} is not there yet", path);
    } catch (IOException e) {
      LOG.warn(
          "{} cannot be read ({}); the .cfg files are taken as they are", path, Words.cause(e));
    }
  }

  Map<Id, Line> lines() {
    return lines;
  }

  /** If not, a difference in Config Admin is loss or damage in its store, and nobody's wish. */
  boolean isSameSession() {
    return sameSession;
  }

  void replace(Map<Id, Line> newLines) {
    boolean changed = !newLines.equals(lines) || (!sameSession && !lines.isEmpty());
    lines = newLines;
    sameSession = true;
    if (!changed && !unsaved) {
      return;
    }
    Archive archive = new Archive();
    archive.put("session", session);
    lines.forEach(
        (id, line) ->
            archive.put(
                "line/" + id.fileName(),
                String.join(
                    ",", line.file, line.admin, String.valueOf(line.adminLeads), line.pid)));
    try {
      archive.write(path);
      unsaved = false;
    } catch (IOException e) {
      if (!unsaved) {
        LOG.warn("{} cannot be saved: {}", path, Words.cause(e));
      }
      unsaved = true;
    }
  }

  private void restore(String fileName, String text) {
    List<String> parts = List.of(text.split(",", 4));
    if (parts.size() == 4) {
      Line line =
          new Line(parts.get(0), parts.get(1), parts.get(3), Boolean.parseBoolean(parts.get(2)));
      Id.ofFile(fileName).ifPresent(id -> lines.put(id, line));
    }
  }
}
