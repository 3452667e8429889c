package io.ferrule.config;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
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

/** The .cfg files and tables of a home. One thread uses it. */
final class Etc {
  static final int MOST_TABLE_BYTES = Administration.MAX_TABLE;

  /** A copy, or a file put aside on purpose; but Notepad adds .txt unasked. */
  private static final Pattern PUT_ASIDE = Pattern.compile("(?s).*\\.cfg(?!\\.txt$)\\S.*");

  private final Home home;
  private final Folder cfgs;
  private final Folder tables;
  private Map<Id, Parsed> parsed = Map.of();

  Etc(Home home) {
    this.home = home;
    this.cfgs =
        new Folder(
            home.etc(), name -> name.endsWith(Id.SUFFIX) || looksOurs(name), CfgFile.MOST_BYTES);
    this.tables = new Folder(home.tables(), name -> true, MOST_TABLE_BYTES);
  }

  /** The files as they are now, at rest or not, without Config Admin. */
  Snapshot read() {
    cfgs.takeAll();
    tables.takeAll();
    return snapshot(files().values());
  }

  Folder cfgs() {
    return cfgs;
  }

  Folder tables() {
    return tables;
  }

  /** Every .cfg file but, in Karaf, those that are plainly its own. */
  Map<Id, Source> files() {
    Map<Id, Parsed> fresh = new HashMap<>();
    Map<Id, Source> files = new TreeMap<>();
    for (String name : cfgs.names()) {
      Id id = Id.ofFile(name).orElse(null);
      if (id != null && (!home.karaf() || id.isInstance() || looksOurs(name))) {
        Content content = cfgs.content(name);
        Parsed file = parsed.get(id);
        if (file == null || !file.content().equals(content)) {
          file = new Parsed(content, CfgFile.parse(id, home.show(name), content));
        }
        fresh.put(id, file);
        files.put(id, file.source());
      }
    }
    parsed = fresh;
    return files;
  }

  Snapshot snapshot(Collection<Source> sources) {
    Snapshot snapshot = Snapshot.of(sources, tables.names(), tables::content, notices());
    tables.keepOnly(snapshot.tables().keySet());
    return snapshot;
  }

  /** Makes the edits, unless one of their files has changed since it was read. */
  void commit(Edits edits) throws IOException {
    Optional<String> unsettled = unsettledOf(edits);
    if (unsettled.isPresent()) {
      throw new Busy(Words.printable(unsettled.get()));
    }
    new Transaction(home).commit(edits);
    edits.cfgs().keySet().forEach(id -> cfgs.take(id.fileName()));
    edits.tables().keySet().forEach(tables::take);
  }

  /** A file of the edits that has changed since it was read. */
  Optional<String> unsettledOf(Edits edits) {
    return Stream.concat(
            edits.cfgs().keySet().stream().map(Id::fileName).filter(name -> !cfgs.isCurrent(name)),
            edits.tables().keySet().stream().filter(name -> !tables.isCurrent(name)))
        .findFirst();
  }

  /** Someone else's change is in the way. */
  static final class Busy extends IOException {
    private static final long serialVersionUID = 1L;

    Busy(String subject) {
      super(
          "nothing was changed, since " + subject + " is being changed by someone else; try again");
    }
  }

  private List<Problem> notices() {
    List<Problem> notices = new ArrayList<>();
    if (new Transaction(home).isUnfinished()) {
      String message =
          "a change was cut off, and is in only some of its files; the next start finishes it";
      notices.add(new Problem(Severity.ERROR, home.etc().toString(), 0, message));
    }
    if (!cfgs.fault().isEmpty()) {
      notices.add(new Problem(Severity.ERROR, home.etc().toString(), 0, cfgs.fault()));
    }
    if (!tables.fault().isEmpty()) {
      notices.add(new Problem(Severity.ERROR, home.tables().toString(), 0, tables.fault()));
    }
    for (String name : cfgs.names()) {
      if (looksOurs(name) && Id.ofFile(name).isEmpty() && !PUT_ASIDE.matcher(name).matches()) {
        String message = "not read, since its name is not of the form PID-NAME.cfg";
        String hint = name.endsWith(".cfg.txt") ? "; remove the .txt, which Windows may hide" : "";
        notices.add(new Problem(Severity.WARNING, home.show(name), 0, message + hint));
      }
    }
    return notices;
  }

  private static boolean looksOurs(String name) {
    return Words.lower(name).strip().startsWith(Id.OUR_PIDS);
  }

  private record Parsed(Content content, Source source) {}
}
