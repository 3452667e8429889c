package io.ferrule.config.files;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.model.CfgFile;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The .cfg files and tables of a home. Not thread-safe. */
public final class EtcFiles {
  public static final int MOST_TABLE_BYTES = Administration.MAX_TABLE;

  /**
   * Matches a backup copy or a file that was disabled by renaming it. It does not match .cfg.txt,
   * which Notepad makes by accident.
   */
  private static final Pattern BACKUP_COPY = Pattern.compile("(?s).*\\.cfg(?!\\.txt$)\\S.*");

  private final HomeFolders home;
  private final FolderScanner cfgs;
  private final FolderScanner tables;
  private Map<ConfigId, ParsedFile> parsed = Map.of();

  public EtcFiles(HomeFolders home) {
    this.home = home;
    this.cfgs =
        new FolderScanner(
            home.etc(),
            name -> name.endsWith(ConfigId.SUFFIX) || looksOurs(name),
            CfgFile.MOST_BYTES);
    this.tables = new FolderScanner(home.tables(), name -> true, MOST_TABLE_BYTES);
  }

  /**
   * Reads the files as they are now, without waiting for them to settle and without Config Admin.
   */
  public ConfigSnapshot read() {
    cfgs.takeAll();
    tables.takeAll();
    return snapshot(files().values());
  }

  public FolderScanner cfgs() {
    return cfgs;
  }

  public FolderScanner tables() {
    return tables;
  }

  /** Every .cfg file, except those that clearly belong to Karaf. */
  public Map<ConfigId, ConfigSource> files() {
    Map<ConfigId, ParsedFile> fresh = new HashMap<>();
    Map<ConfigId, ConfigSource> files = new TreeMap<>();
    for (String name : cfgs.names()) {
      ConfigId id = ConfigId.ofFile(name).orElse(null);
      if (id != null && (!home.karaf() || id.isInstance() || looksOurs(name))) {
        FileContent content = cfgs.content(name);
        ParsedFile file = parsed.get(id);
        if (file == null || !file.content().equals(content)) {
          file = new ParsedFile(content, CfgFile.parse(id, home.show(name), content));
        }
        fresh.put(id, file);
        files.put(id, file.source());
      }
    }
    parsed = fresh;
    return files;
  }

  public ConfigSnapshot snapshot(Collection<ConfigSource> sources) {
    ConfigSnapshot snapshot =
        ConfigSnapshot.of(sources, tables.names(), tables::content, notices());
    tables.keepOnly(snapshot.tables().keySet());
    return snapshot;
  }

  /** Writes the edits, unless one of their files has changed since it was read. */
  public void commit(FileEdits edits) throws IOException {
    Optional<String> unsettled = unsettledOf(edits);
    if (unsettled.isPresent()) {
      throw new ConcurrentChangeException(MessageText.printable(unsettled.get()));
    }
    new FileTransaction(home).commit(edits);
    edits.cfgs().keySet().forEach(id -> cfgs.take(id.fileName()));
    edits.tables().keySet().forEach(tables::take);
  }

  /** A file of the edits that has changed since it was read. */
  public Optional<String> unsettledOf(FileEdits edits) {
    return Stream.concat(
            edits.cfgs().keySet().stream()
                .map(ConfigId::fileName)
                .filter(name -> !cfgs.isCurrent(name)),
            edits.tables().keySet().stream().filter(name -> !tables.isCurrent(name)))
        .findFirst();
  }

  /** Someone else is changing the same file or configuration. */
  public static final class ConcurrentChangeException extends IOException {
    private static final long serialVersionUID = 1L;

    public ConcurrentChangeException(String subject) {
      super(
          "nothing was changed, since " + subject + " is being changed by someone else; try again");
    }
  }

  private List<Problem> notices() {
    List<Problem> notices = new ArrayList<>();
    if (new FileTransaction(home).isUnfinished()) {
      String message =
          "a change was interrupted, and only some of its files were saved; the next start finishes it";
      notices.add(new Problem(Severity.ERROR, home.etc().toString(), 0, message));
    }
    if (!cfgs.fault().isEmpty()) {
      notices.add(new Problem(Severity.ERROR, home.etc().toString(), 0, cfgs.fault()));
    }
    if (!tables.fault().isEmpty()) {
      notices.add(new Problem(Severity.ERROR, home.tables().toString(), 0, tables.fault()));
    }
    for (String name : cfgs.names()) {
      if (looksOurs(name)
          && ConfigId.ofFile(name).isEmpty()
          && !BACKUP_COPY.matcher(name).matches()) {
        String message = "not read, since its name is not of the form PID-NAME.cfg";
        String hint = name.endsWith(".cfg.txt") ? "; remove the .txt, which Windows may hide" : "";
        notices.add(new Problem(Severity.WARNING, home.show(name), 0, message + hint));
      }
    }
    return notices;
  }

  private static boolean looksOurs(String name) {
    return MessageText.lower(name).strip().startsWith(ConfigId.OUR_PIDS);
  }

  private record ParsedFile(FileContent content, ConfigSource source) {}
}
