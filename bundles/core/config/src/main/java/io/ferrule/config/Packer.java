package io.ferrule.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.config.PortUse;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Packs what runs, so that an export can be imported even if a file had been spoilt by then. */
final class Packer {
  private final Snapshot snapshot;
  private final Scope scope;
  private final boolean withPasswords;
  private final @Nullable Home memoriesOf;
  private final Optional<Id> main;
  private final Map<Id, Content> cfgs = new TreeMap<>();
  private final Map<String, Content> tables = new TreeMap<>();
  private final Map<String, Content> refused = new TreeMap<>();
  private final Map<Id, Set<String>> withheld = new TreeMap<>();
  private final List<String> remarks = new ArrayList<>();

  /** For the history. Memories are left out: going back to old files must not turn them back. */
  static Parcel revisionOf(Report report) throws IOException {
    return new Packer(report, Scope.GATEWAY, true, null).parcel();
  }

  static Export exportOf(Home home, Report report, Scope scope, boolean withPasswords)
      throws IOException {
    return new Packer(report, scope, withPasswords, home).export();
  }

  private Packer(Report report, Scope scope, boolean withPasswords, @Nullable Home memoriesOf)
      throws IOException {
    this.memoriesOf = memoriesOf;
    this.snapshot = report.snapshot();
    this.scope = scope;
    this.withPasswords = withPasswords;
    this.main = scope.role().isEmpty() ? Optional.empty() : Optional.of(find(report, scope));
    // Those that run as written come first, and keep their tables' names.
    List<Report.Row> rows =
        report.rows().stream()
            .filter(this::isInScope)
            .sorted(Comparator.comparing(row -> row.state() != Standing.RUNNING))
            .toList();
    for (Report.Row row : rows) {
      pack(row);
    }
  }

  private Parcel parcel() {
    return new Parcel(new Manifest(main, Instant.now(), withheld, "", ""), cfgs, tables, refused);
  }

  private Export export() throws IOException {
    String of =
        scope.role().map(role -> Words.lower(role.name()) + "-" + scope.name()).orElse("gateway");
    String name =
        "ferrule-"
            + of.replaceAll("[^A-Za-z0-9.-]+", "-")
            + "-"
            + LocalDate.now(ZoneId.systemDefault())
            + ".zip";
    byte[] bytes = parcel().toBytes();
    if (bytes.length > Administration.MAX_IMPORT) {
      throw new IOException("the export would be too large to import; export each port by itself");
    }
    return new Export(name, bytes, remarks);
  }

  private static Id find(Report report, Scope scope) throws IOException {
    List<Report.Row> rows =
        report.rows().stream().filter(row -> row.role().equals(scope.role())).toList();
    List<Report.Row> named =
        rows.stream().filter(row -> row.id().name().equals(scope.name())).toList();
    String role = Words.lower(scope.role().orElseThrow().name());
    if (named.isEmpty()) {
      List<String> names = rows.stream().map(row -> row.id().name()).toList();
      throw new IOException(
          "no "
              + role
              + " is called "
              + Words.quote(scope.name())
              + Words.didYouMean(scope.name(), names));
    }
    return named.stream()
        .filter(row -> row.state() != Standing.REFUSED)
        .map(Report.Row::id)
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    named.get(0).subject() + " is refused and does not run; mend it first"));
  }

  private boolean isInScope(Report.Row row) {
    if (main.isEmpty() || main.get().equals(row.id())) {
      return true;
    }
    String port =
        row.claim()
            .map(Claim::use)
            .map(PortUse::port)
            .orElse(row.source().keys().map().getOrDefault(Claim.PORT, ""));
    return scope.role().equals(Optional.of(Role.PORT)) && port.equals(scope.name());
  }

  private void pack(Report.Row row) throws IOException {
    LastGood good = row.good();
    if (good != null && row.state() != Standing.REFUSED) {
      putWithMemory(row, good);
      if (!good.isFrom(row.source(), snapshot)) {
        putAside(row, "its last good configuration is exported instead");
      }
    } else if (row.state() == Standing.NO_KIND && row.source().isReadable()) {
      put(
          row,
          row.source().keys(),
          row.tables().stream().collect(Collectors.toMap(name -> name, snapshot::table)));
    } else {
      putAside(row, "an import leaves it out");
    }
  }

  private void putWithMemory(Report.Row row, LastGood good) throws IOException {
    Memory memory = memoryOf(row, good).orElse(null);
    if (memory == null) {
      put(row, good.keys(), good.tables());
      return;
    }
    Content content = Content.of(memory.text().getBytes(UTF_8));
    if (content.bytes().length > Etc.MOST_TABLE_BYTES) {
      throw new IOException(
          row.subject() + ": its " + memory.key() + " are too large for an export");
    }
    String name = memory.key() + "-" + row.id().name() + ".csv";
    KeyValues keys = good.keys().with(row.id(), Map.of(memory.key(), name));
    Map<String, Content> own = new HashMap<>(good.tables());
    own.keySet().retainAll(keys.map().values());
    own.put(name, content);
    put(row, keys, own);
  }

  /** An export without it would look complete, and put other values behind the same addresses. */
  private Optional<Memory> memoryOf(Report.Row row, LastGood good) throws IOException {
    KindHandle kind = row.kind();
    if (memoriesOf == null) {
      return Optional.empty();
    }
    if (kind == null) {
      remarks.add(
          row.subject()
              + ": its bundle is not running, so addresses that it gave out by itself are left out");
      return Optional.empty();
    }
    try {
      return kind.memory(new Questions(memoriesOf, row.id().name(), good.keys(), good::table));
    } catch (KindHandle.Failed e) {
      throw new IOException(row.subject() + " cannot be exported: " + e.getMessage(), e);
    } catch (KindHandle.Gone e) {
      throw new IOException("a bundle is being updated; try again", e);
    }
  }

  private void put(Report.Row row, KeyValues keys, Map<String, Content> own) throws IOException {
    Map<String, String> renamed = new HashMap<>();
    own.forEach(
        (name, content) -> {
          // Another user of the table has taken a version that this one refused.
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
    if (!withPasswords && !Secrets.keysIn(keys).isEmpty()) {
      withheld.put(row.id(), Secrets.keysIn(keys));
      remarks.add(row.subject() + ": its password is left out");
    }
  }

  private void putAside(Report.Row row, String consequence) {
    remarks.add(
        row.subject() + " is refused, so " + consequence + "; its files are under refused/");
    if (!row.source().content().isFaulty()) {
      refused.put(Parcel.ETC + row.id().fileName(), shown(row.source().content()));
    }
    for (String name : row.tables()) {
      Content table = snapshot.table(name);
      if (!table.isFaulty() && !table.equals(tables.get(name))) {
        refused.put(Parcel.TABLES + name, table);
      }
    }
  }

  private Content shown(Content cfg) {
    return withPasswords ? cfg : Secrets.strip(cfg);
  }
}
