package io.ferrule.config;

import io.ferrule.config.Ledger.Line;
import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.service.cm.ReadOnlyConfigurationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the files and Config Admin alike where there is no FileInstall. The side that changed last
 * leads, and counts even if it cannot be copied to the other.
 */
final class TwoWaySync implements Sync {
  private static final Logger LOG = LoggerFactory.getLogger(TwoWaySync.class);
  private static final Line NEW = new Line("", "", "", true);
  private static final int MOST_DELETIONS = 5000;

  private final Home home;
  private final Etc etc;
  private final Admin admin;
  private final Ledger ledger;
  private final Predicate<String> isKind;
  private final Map<Id, String> warned = new HashMap<>();

  TwoWaySync(Home home, Etc etc, Admin admin, String session, Predicate<String> isKind) {
    this.home = home;
    this.etc = etc;
    this.admin = admin;
    this.ledger = new Ledger(home.data().resolve("synced"), session);
    this.isKind = isKind;
  }

  @Override
  public List<Source> sources() throws IOException {
    Map<String, Id> known = new HashMap<>();
    ledger.lines().forEach((id, line) -> known.put(line.pid(), id));
    Admin.Listing listing = admin.list(known);
    Map<Id, Source> files = etc.files();
    Set<Id> ids = new TreeSet<>(files.keySet());
    ledger.lines().entrySet().stream()
        .filter(line -> !line.getValue().isDeletion() || !ledger.isSameSession())
        .forEach(line -> ids.add(line.getKey()));
    listing.items().keySet().stream().filter(this::deservesFile).forEach(ids::add);

    List<Source> sources = new ArrayList<>(listing.nameless());
    Map<Id, Line> lines = new HashMap<>(ledger.lines());
    lines.keySet().removeAll(listing.items().keySet());
    lines.keySet().removeAll(ids);
    for (Id id : ids) {
      Line last = ledger.lines().getOrDefault(id, NEW);
      Pair pair = new Pair(id, files.get(id), listing.items().get(id));
      pair.align(last);
      pair.source().ifPresent(sources::add);
      Line line = new Line(pair.fileDigest(), pair.adminDigest, pair.pid, pair.adminLeads);
      boolean stayedAway = last.isDeletion() && pair.item == null;
      if (!line.isDeletion()) {
        lines.put(id, line);
      } else if (!stayedAway && lines.size() < MOST_DELETIONS) {
        lines.put(id, Line.DELETION);
      }
    }
    ledger.replace(lines);
    warned.keySet().retainAll(lines.keySet());
    return sources;
  }

  /** What other bundles put into Config Admin for themselves is not the user's to edit. */
  private boolean deservesFile(Id id) {
    return id.isInstance()
        && (id.pid().startsWith(Id.OUR_PIDS) || isKind.test(id.pid()))
        && Id.ofFile(id.fileName()).equals(Optional.of(id));
  }

  /** A file and its configuration, either of which may be missing. */
  private final class Pair {
    final Id id;
    final Admin.@Nullable Item item;
    @Nullable Source file;
    String adminDigest;
    String pid;
    boolean adminLeads;

    Pair(Id id, @Nullable Source file, Admin.@Nullable Item item) {
      this.id = id;
      this.file = file;
      this.item = item;
      this.adminDigest = item == null ? "" : item.source().keys().digest();
      this.pid = item == null ? "" : item.pid();
    }

    String fileDigest() {
      if (file == null) {
        return "";
      }
      return file.isReadable()
          ? file.keys().digest()
          : Content.digestOf(etc.cfgs().content(id.fileName()).digest());
    }

    void align(Line last) {
      if (fileDigest().equals(adminDigest)) {
        warned.remove(id);
        return;
      }
      if (fileDigest().equals(last.file())) {
        adminLeads =
            adminDigest.equals(last.admin())
                ? last.adminLeads()
                : ledger.isSameSession() || (last.file().isEmpty() && last.adminLeads());
      }
      try {
        if (adminLeads) {
          copyToFile();
        } else {
          copyToAdmin();
        }
        warned.remove(id);
      } catch (IOException e) {
        warn(Words.cause(e));
      } catch (InvalidPathException
          | IllegalStateException
          | ReadOnlyConfigurationException
          | SecurityException e) {
        warn(Words.printable(e.toString()));
      }
    }

    Optional<Source> source() {
      if (!adminLeads) {
        return Optional.ofNullable(file);
      }
      return Optional.ofNullable(item)
          .map(Admin.Item::source)
          .map(source -> file == null ? source : file.with(source.keys()));
    }

    private void copyToAdmin() throws IOException {
      if (file == null && item != null) {
        item.configuration().delete();
        adminDigest = "";
      } else if (file != null && file.isReadable()) {
        pid = admin.put(id, item, file.keys());
        adminDigest = file.keys().digest();
      }
    }

    private void copyToFile() throws IOException {
      String name = id.fileName();
      Path path = home.etc().resolve(name);
      if (!etc.cfgs().isCurrent(name)) {
        // Someone is saving it. We come back when it has come to rest.
        return;
      }
      if (item == null) {
        Files.deleteIfExists(path);
        file = null;
      } else {
        KeyValues keys = item.source().keys();
        byte[] bytes = CfgFile.rewrite(id, oldBytes(path), keys);
        SafeFile.update(path, bytes, Secrets.areIn(bytes));
        file = CfgFile.parse(id, home.show(name), Content.of(bytes));
      }
      etc.cfgs().take(name);
      adminLeads = false;
      LOG.info("{}: {} through Config Admin", home.show(name), item == null ? "deleted" : "saved");
    }

    private byte[] oldBytes(Path path) throws IOException {
      if (file == null) {
        return new byte[0];
      }
      Content old = etc.cfgs().content(id.fileName());
      if (!Files.isWritable(path)) {
        throw new AccessDeniedException(path.toString());
      }
      if (old.isFaulty() && Files.size(path) > 0) {
        throw new IOException("the file " + old.fault());
      }
      return old.bytes();
    }

    private void warn(String cause) {
      if (!cause.equals(warned.put(id, cause))) {
        LOG.warn(
            "{}: the change counts, but cannot be copied to {}: {}",
            home.show(id.fileName()),
            adminLeads ? "this file" : "Config Admin",
            cause);
      }
    }
  }
}
