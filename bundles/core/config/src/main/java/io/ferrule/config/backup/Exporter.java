package io.ferrule.config.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.config.PortUse;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.PasswordFilter;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.LastGoodConfig;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.plan.RecordingSettings;
import io.ferrule.config.plan.ResourceClaim;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Builds an export from the running configuration, so that it can be imported even if a file had
 * errors at the time.
 */
public final class Exporter {
  private final ConfigSnapshot snapshot;
  private final Scope scope;
  private final boolean withPasswords;
  private final @Nullable HomeFolders memoriesOf;
  private final Optional<ConfigId> main;
  private final Map<ConfigId, FileContent> cfgs = new TreeMap<>();
  private final Map<String, FileContent> tables = new TreeMap<>();
  private final Map<String, FileContent> refused = new TreeMap<>();
  private final Map<ConfigId, Set<String>> withheld = new TreeMap<>();
  private final List<String> remarks = new ArrayList<>();

  /**
   * Builds a revision for the history. It has no {@link Memory}, because restoring old files must
   * not undo the addresses assigned since.
   */
  static ExportZip revisionOf(PlanReport report) throws IOException {
    return new Exporter(report, Scope.GATEWAY, true, null).toZip();
  }

  public static Export exportOf(
      HomeFolders home, PlanReport report, Scope scope, boolean withPasswords) throws IOException {
    return new Exporter(report, scope, withPasswords, home).export();
  }

  private Exporter(
      PlanReport report, Scope scope, boolean withPasswords, @Nullable HomeFolders memoriesOf)
      throws IOException {
    this.memoriesOf = memoriesOf;
    this.snapshot = report.snapshot();
    this.scope = scope;
    this.withPasswords = withPasswords;
    this.main = scope.role().isEmpty() ? Optional.empty() : Optional.of(find(report, scope));
    Set<String> bridgePorts = new HashSet<>();
    report.rows().stream()
        .filter(this::sharesMainPort)
        .forEach(row -> bridgePorts.add(portOf(row)));
    // Instances whose files were accepted come first, so that their tables keep their names.
    List<PlanReport.InstanceReport> rows =
        report.rows().stream()
            .filter(
                row ->
                    isInScope(row)
                        || (row.role().equals(Optional.of(Role.PORT))
                            && bridgePorts.contains(row.id().name())))
            .sorted(Comparator.comparing(row -> row.state() != Standing.RUNNING))
            .toList();
    for (PlanReport.InstanceReport row : rows) {
      pack(row);
    }
  }

  private ExportZip toZip() {
    return new ExportZip(
        new ExportManifest(main, Instant.now(), withheld, "", ""), cfgs, tables, refused);
  }

  private Export export() throws IOException {
    String of =
        scope
            .role()
            .map(role -> MessageText.lower(role.name()) + "-" + scope.name())
            .orElse("gateway");
    String name =
        "ferrule-"
            + of.replaceAll("[^A-Za-z0-9.-]+", "-")
            + "-"
            + LocalDate.now(ZoneId.systemDefault())
            + ".zip";
    byte[] bytes = toZip().toBytes();
    if (bytes.length > Administration.MAX_IMPORT) {
      throw new IOException("the export would be too large to import; export each port by itself");
    }
    return new Export(name, bytes, remarks);
  }

  private static ConfigId find(PlanReport report, Scope scope) throws IOException {
    List<PlanReport.InstanceReport> rows =
        report.rows().stream().filter(row -> row.role().equals(scope.role())).toList();
    List<PlanReport.InstanceReport> named =
        rows.stream().filter(row -> row.id().name().equals(scope.name())).toList();
    String role = MessageText.lower(scope.role().orElseThrow().name());
    if (named.isEmpty()) {
      List<String> names = rows.stream().map(row -> row.id().name()).toList();
      throw new IOException(
          "no "
              + role
              + " is called "
              + MessageText.quote(scope.name())
              + MessageText.didYouMean(scope.name(), names));
    }
    return named.stream()
        .filter(row -> row.state() != Standing.REFUSED)
        .map(PlanReport.InstanceReport::id)
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    named.get(0).subject() + " is refused and does not run; fix it first"));
  }

  private boolean isInScope(PlanReport.InstanceReport row) {
    if (main.isEmpty() || main.get().equals(row.id())) {
      return true;
    }
    return isMainPort(portOf(row)) || sharesMainPort(row);
  }

  /** Such an instance is exported with its own port too, or the export could not be imported. */
  private boolean sharesMainPort(PlanReport.InstanceReport row) {
    return row.good() != null
        && isMainPort(row.good().keys().map().getOrDefault(ResourceClaim.LINE, ""));
  }

  private boolean isMainPort(String port) {
    return scope.role().equals(Optional.of(Role.PORT)) && port.equals(scope.name());
  }

  private static String portOf(PlanReport.InstanceReport row) {
    return row.claim()
        .map(ResourceClaim::use)
        .map(PortUse::port)
        .orElse(row.source().keys().map().getOrDefault(ResourceClaim.PORT, ""));
  }

  private void pack(PlanReport.InstanceReport row) throws IOException {
    LastGoodConfig good = row.good();
    if (good != null && row.state() != Standing.REFUSED) {
      putWithMemory(row, good);
      if (!good.isFrom(row.source(), snapshot)) {
        putRefused(row, "its last good configuration is exported instead");
      }
    } else if (row.state() == Standing.NO_KIND && row.source().isReadable()) {
      put(
          row,
          row.source().keys(),
          row.tables().stream().collect(Collectors.toMap(name -> name, snapshot::table)));
    } else {
      putRefused(row, "an import leaves it out");
    }
  }

  private void putWithMemory(PlanReport.InstanceReport row, LastGoodConfig good)
      throws IOException {
    Memory memory = memoryOf(row, good).orElse(null);
    if (memory == null) {
      put(row, good.keys(), good.tables());
      return;
    }
    FileContent content = FileContent.of(memory.text().getBytes(UTF_8));
    if (content.bytes().length > EtcFiles.MOST_TABLE_BYTES) {
      throw new IOException(
          row.subject() + ": its " + memory.key() + " are too large for an export");
    }
    String name = memory.key() + "-" + row.id().name() + ".csv";
    ConfigKeys keys = good.keys().with(row.id(), Map.of(memory.key(), name));
    Map<String, FileContent> own = new HashMap<>(good.tables());
    own.keySet().retainAll(keys.map().values());
    own.put(name, content);
    put(row, keys, own);
  }

  /**
   * Gets the instance's {@link Memory}. A failure refuses the export, which would otherwise look
   * complete but serve other values at the same addresses.
   */
  private Optional<Memory> memoryOf(PlanReport.InstanceReport row, LastGoodConfig good)
      throws IOException {
    KindHandle kind = row.kind();
    if (memoriesOf == null) {
      return Optional.empty();
    }
    if (kind == null) {
      remarks.add(
          row.subject()
              + ": its bundle is not running, so the addresses that it assigned automatically are left out");
      return Optional.empty();
    }
    try {
      return kind.memory(
          new RecordingSettings(memoriesOf, row.id().name(), good.keys(), good::table));
    } catch (KindHandle.CallFailedException e) {
      throw new IOException(row.subject() + " cannot be exported: " + e.getMessage(), e);
    } catch (KindHandle.GoneException e) {
      throw new IOException("a bundle is being updated; try again", e);
    }
  }

  private void put(PlanReport.InstanceReport row, ConfigKeys keys, Map<String, FileContent> own)
      throws IOException {
    Map<String, String> renamed = new HashMap<>();
    own.forEach(
        (name, content) -> {
          // Rename the table if another instance runs with a different version of it.
          String free =
              tables.getOrDefault(name, content).equals(content)
                  ? name
                  : content.digest().substring(0, 8) + "-" + name;
          if (!content.isFaulty()) {
            tables.put(free, content);
          }
          keys.map().keySet().stream()
              .filter(key -> name.equals(keys.map().get(key)))
              .forEach(key -> renamed.put(key, free));
        });
    cfgs.put(row.id(), shown(row.source().fileWith(keys.with(row.id(), renamed))));
    if (!withPasswords && !PasswordFilter.keysIn(keys).isEmpty()) {
      withheld.put(row.id(), PasswordFilter.keysIn(keys));
      remarks.add(row.subject() + ": its password is left out");
    }
  }

  private void putRefused(PlanReport.InstanceReport row, String consequence) {
    remarks.add(
        row.subject() + " is refused, so " + consequence + "; its files are under refused/");
    if (!row.source().content().isFaulty()) {
      refused.put(ExportZip.ETC + row.id().fileName(), shown(row.source().content()));
    }
    for (String name : row.tables()) {
      FileContent table = snapshot.table(name);
      if (!table.isFaulty() && !table.equals(tables.get(name))) {
        refused.put(ExportZip.TABLES + name, table);
      }
    }
  }

  private FileContent shown(FileContent cfg) {
    return withPasswords ? cfg : PasswordFilter.strip(cfg);
  }
}
