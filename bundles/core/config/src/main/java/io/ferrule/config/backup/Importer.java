package io.ferrule.config.backup;

import io.ferrule.api.admin.Change.Mode;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.change.ConfigDraft;
import io.ferrule.config.model.CfgFile;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.plan.ResourceClaim;
import io.ferrule.config.support.FileContent;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Applies the files of an export to a draft. */
public final class Importer {
  private static final String ADVICE =
      "there is a different one of that name; overwrite it, or rename one of them";

  private final ConfigDraft draft;
  private final Mode mode;

  public Importer(ConfigDraft draft, Mode mode) {
    this.draft = draft;
    this.mode = mode;
  }

  /** The keys override those of the one port, device or server that was exported. */
  public void importZip(ExportZip exportZip, Map<String, String> keys) throws IOException {
    boolean whole = exportZip.manifest().main().isEmpty();
    if (mode == Mode.REPLACE_ALL && !whole) {
      throw new IOException(
          "only the export of a whole gateway can replace all; this one has only a port, device or server");
    }
    if (whole && !keys.isEmpty()) {
      throw new IOException("keys can be set only in the export of one port, device or server");
    }
    if (mode == Mode.REPLACE_ALL) {
      draft.instances().stream()
          .filter(id -> !exportZip.cfgs().containsKey(id))
          .forEach(draft::delete);
    }
    exportZip.tables().forEach(this::importTable);
    Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    given.putAll(keys);
    ConfigId main = exportZip.manifest().main().orElse(new ConfigId("", ""));
    String name = given.getOrDefault(ConfigKeys.NAME, main.name()).strip();
    for (Map.Entry<ConfigId, FileContent> cfg : exportZip.cfgs().entrySet()) {
      ConfigId id = cfg.getKey();
      Set<String> withheld = exportZip.manifest().withheld().getOrDefault(id, Set.of());
      ConfigSource source = CfgFile.parse(id, id.fileName(), cfg.getValue());
      if (id.equals(main)) {
        importCfg(new ConfigId(id.pid(), name), source, given, withheld);
      } else {
        // In the export of a port, the other instances use that port, so they follow its new name.
        Map<String, String> renamed = new TreeMap<>();
        for (String key : List.of(ResourceClaim.PORT, ResourceClaim.LINE)) {
          if (!name.equals(main.name()) && main.name().equals(source.keys().map().get(key))) {
            renamed.put(key, name);
          }
        }
        importCfg(id, source, renamed, withheld);
      }
    }
  }

  private void importTable(String name, FileContent content) {
    if (mode == Mode.ADD && draft.table(name).filter(old -> !old.equals(content)).isPresent()) {
      draft.collide("table " + name, ADVICE);
    }
    draft.saveTable(name, content);
  }

  private void importCfg(
      ConfigId id, ConfigSource source, Map<String, String> given, Set<String> withheld)
      throws IOException {
    Optional<ConfigSource> old = draft.source(id);
    ConfigKeys keys = source.keys().with(id, given);
    for (String key : withheld) {
      Optional<String> kept = old.map(present -> present.keys().map().get(key));
      if (!keys.map().containsKey(key)) {
        keys = keys.with(id, Map.of(key, kept.orElse("")));
      }
      if (!keys.map().containsKey(key)) {
        draft.report(Severity.WARNING, id, key + ": the export was made without passwords; set it");
      }
    }
    boolean same = old.isPresent() && old.get().isReadable() && old.get().keys().equals(keys);
    if (same
        && source.isReadable()
        && (mode == Mode.ADD || !withheld.isEmpty() || old.get().content().isFaulty())) {
      return;
    }
    if (old.isPresent() && mode == Mode.ADD) {
      draft.collide(draft.subjectOf(id), ADVICE);
    }
    // Rewriting would hide the lines that cannot be read.
    draft.save(id, source.isReadable() ? source.fileWith(keys) : source.content());
  }
}
