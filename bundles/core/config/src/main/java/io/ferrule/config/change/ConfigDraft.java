package io.ferrule.config.change;

import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Preview.Collision;
import io.ferrule.api.admin.Preview.Over;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.CfgFile;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The configuration as it would be after some changes, held in memory. Every name is checked before
 * it is used in a path.
 */
public final class ConfigDraft {
  private static final int MOST_FILES = 2000;

  private final HomeFolders home;
  private final PlanReport before;
  private final Set<String> pids;
  private final Map<ConfigId, ConfigSource> original = new HashMap<>();
  private final Map<ConfigId, ConfigSource> sources = new TreeMap<>();
  private final Set<String> tableNames;
  private final FileEdits edits = new FileEdits(new TreeMap<>(), new TreeMap<>());
  private final List<Problem> problems = new ArrayList<>();
  private final List<Collision> collisions = new ArrayList<>();

  public ConfigDraft(HomeFolders home, PlanReport before, List<KindHandle> kinds) {
    this.home = home;
    this.before = before;
    this.pids = kinds.stream().map(KindHandle::pid).collect(Collectors.toSet());
    this.tableNames = new TreeSet<>(before.snapshot().tableNames());
    before.snapshot().sources().forEach(source -> original.put(source.id(), source));
    sources.putAll(original);
  }

  public void apply(Change change) throws IOException {
    if (change instanceof Change.Add add) {
      add(new ConfigId(add.pid(), add.name()), add.keys());
    } else if (change instanceof Change.Edit edit) {
      edit(new ConfigId(edit.pid(), edit.name()), edit.keys());
    } else if (change instanceof Change.Delete delete) {
      ConfigId id = new ConfigId(delete.pid(), delete.name());
      existing(id).ifPresent(source -> delete(id));
    } else if (change instanceof Change.SaveTable table) {
      saveTable(table.name(), FileContent.of(table.bytes()));
    } else if (change instanceof Change.DeleteTable table) {
      deleteTable(table.name());
    }
  }

  /** The instances that existed before any change. */
  public List<ConfigId> instances() {
    return before.rows().stream().map(PlanReport.InstanceReport::id).toList();
  }

  public Optional<ConfigSource> source(ConfigId id) {
    return Optional.ofNullable(sources.get(id));
  }

  public Optional<FileContent> table(String name) {
    Optional<FileContent> edited = edits.tables().get(name);
    return edited != null ? edited : originalTable(name);
  }

  public void save(ConfigId id, FileContent content) {
    ConfigSource old = original.get(id);
    ConfigSource source = CfgFile.parse(id, home.show(id.fileName()), content);
    if (old != null && old.keys().equals(source.keys()) && old.content().equals(content)) {
      sources.put(id, old);
      edits.cfgs().remove(id);
    } else if (mayWrite(id)) {
      sources.put(id, source);
      edits.cfgs().put(id, Optional.of(content));
    }
  }

  public void delete(ConfigId id) {
    sources.remove(id);
    if (!original.containsKey(id)) {
      edits.cfgs().remove(id);
    } else if (id.fileName().matches(".*[/\\\\].*")) {
      report(
          Severity.ERROR,
          id,
          "this name cannot be used as a file name; delete the configuration in Config Admin");
    } else {
      edits.cfgs().put(id, Optional.empty());
    }
  }

  public void saveTable(String name, FileContent content) {
    Optional<String> fault = ConfigId.faultOfTable(name);
    if (fault.isPresent()) {
      problems.add(new Problem(Severity.ERROR, home.tables().toString(), 0, fault.get()));
    } else if (content.isFaulty()) {
      refuseTable(name, "the file " + content.fault());
    } else if (content.bytes().length > EtcFiles.MOST_TABLE_BYTES) {
      refuseTable(
          name,
          "the file is larger than the limit of " + EtcFiles.MOST_TABLE_BYTES / 1024 + " KiB");
    } else if (!tableNames.contains(name) && tableNames.size() >= MOST_FILES) {
      refuseTable(name, "there are " + MOST_FILES + " tables already; delete some");
    } else {
      tableNames.add(name);
      edits.tables().put(name, Optional.of(content));
      if (originalTable(name).equals(Optional.of(content))) {
        edits.tables().remove(name);
      }
    }
  }

  public void report(Severity severity, ConfigId id, String message) {
    problems.add(
        new Problem(severity, home.show(id.fileName()), 0, MessageText.printable(message)));
  }

  public void collide(String subject, String message) {
    collisions.add(new Collision(Over.NAME, MessageText.printable(subject), message));
  }

  public String subjectOf(ConfigId id) {
    return before.rows().stream()
        .filter(row -> row.id().equals(id))
        .map(PlanReport.InstanceReport::subject)
        .findAny()
        .orElse(id.fileName());
  }

  ConfigSnapshot snapshot() {
    return ConfigSnapshot.of(
        sources.values(), tableNames, name -> table(name).orElseThrow(), List.of());
  }

  FileEdits edits() {
    return edits;
  }

  List<Problem> problems() {
    return problems;
  }

  List<Collision> collisions() {
    return collisions;
  }

  private void add(ConfigId id, Map<String, String> keys) throws IOException {
    if (sources.containsKey(id) && id.isInstance()) {
      collide(subjectOf(id), "there is one of that name already; choose another name");
    } else {
      save(id, FileContent.of(CfgFile.rewrite(id, new byte[0], ConfigKeys.of(id, keys))));
    }
  }

  private void edit(ConfigId id, Map<String, String> keys) throws IOException {
    ConfigSource source = existing(id).orElse(null);
    if (source == null) {
      return;
    }
    for (Problem fault : source.faults()) {
      String message = "unreadable text is removed or turned into a comment: " + fault.message();
      problems.add(new Problem(Severity.WARNING, fault.file(), fault.line(), message));
    }
    save(id, source.fileWith(source.keys().with(id, keys)));
  }

  private void deleteTable(String name) {
    if (!tableNames.remove(name)) {
      refuseTable(name, "there is no such table" + MessageText.didYouMean(name, tableNames));
    } else if (before.snapshot().tableNames().contains(name)) {
      edits.tables().put(name, Optional.empty());
    } else {
      edits.tables().remove(name);
    }
  }

  /** Finds only Ferrule's own configurations, because Karaf keeps its own in the same folder. */
  private Optional<ConfigSource> existing(ConfigId id) {
    Optional<ConfigSource> source =
        source(id).filter(any -> edits.cfgs().containsKey(id) || instances().contains(id));
    if (source.isEmpty()) {
      report(Severity.ERROR, id, "there is no such port, device or server");
    }
    return source;
  }

  private boolean mayWrite(ConfigId id) {
    Optional<String> fault = ConfigId.faultOf(id.name()).map(why -> "name: " + why);
    if (!pids.contains(id.pid())) {
      String hint = MessageText.didYouMean(id.pid(), pids);
      fault =
          Optional.of(
              "no running bundle knows the PID "
                  + MessageText.quote(id.pid())
                  + (hint.isEmpty() ? "; is its bundle installed?" : hint));
    } else if (!sources.containsKey(id) && sources.size() >= MOST_FILES) {
      fault = Optional.of("there are " + MOST_FILES + " configurations already; delete some");
    }
    fault.ifPresent(why -> report(Severity.ERROR, id, why));
    return fault.isEmpty();
  }

  private Optional<FileContent> originalTable(String name) {
    ConfigSnapshot snapshot = before.snapshot();
    if (!snapshot.tableNames().contains(name)) {
      return Optional.empty();
    }
    FileContent read = snapshot.tables().get(name);
    return Optional.of(read == null || read.isFaulty() ? home.readTable(name) : read);
  }

  private void refuseTable(String name, String message) {
    problems.add(new Problem(Severity.ERROR, home.showTable(name), 0, message));
  }
}
