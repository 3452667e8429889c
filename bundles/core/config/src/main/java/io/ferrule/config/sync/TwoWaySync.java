package io.ferrule.config.sync;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.CfgFile;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.model.PasswordFilter;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.sync.SyncState.SyncEntry;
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
 * Keeps the files and Config Admin in sync where there is no FileInstall. The side that changed
 * last wins, and is used even if it cannot be copied to the other side.
 */
public final class TwoWaySync implements ConfigSync {
  private static final Logger LOG = LoggerFactory.getLogger(TwoWaySync.class);
  private static final SyncEntry NEW = new SyncEntry("", "", "", true);
  private static final int MOST_DELETIONS = 5000;

  private final HomeFolders home;
  private final EtcFiles etc;
  private final ConfigAdminAdapter admin;
  private final SyncState syncState;
  private final Predicate<String> isKind;
  private final Map<ConfigId, String> warned = new HashMap<>();

  public TwoWaySync(
      HomeFolders home,
      EtcFiles etc,
      ConfigAdminAdapter admin,
      String session,
      Predicate<String> isKind) {
    this.home = home;
    this.etc = etc;
    this.admin = admin;
    this.syncState = new SyncState(home.data().resolve("synced"), session);
    this.isKind = isKind;
  }

  @Override
  public List<ConfigSource> sources() throws IOException {
    Map<String, ConfigId> known = new HashMap<>();
    syncState.entries().forEach((id, line) -> known.put(line.pid(), id));
    ConfigAdminAdapter.AdminListing listing = admin.list(known);
    Map<ConfigId, ConfigSource> files = etc.files();
    Set<ConfigId> ids = new TreeSet<>(files.keySet());
    syncState.entries().entrySet().stream()
        .filter(line -> !line.getValue().isDeletion() || !syncState.isSameSession())
        .forEach(line -> ids.add(line.getKey()));
    listing.items().keySet().stream().filter(this::needsFile).forEach(ids::add);

    List<ConfigSource> sources = new ArrayList<>(listing.nameless());
    Map<ConfigId, SyncEntry> lines = new HashMap<>(syncState.entries());
    lines.keySet().removeAll(listing.items().keySet());
    lines.keySet().removeAll(ids);
    for (ConfigId id : ids) {
      SyncEntry last = syncState.entries().getOrDefault(id, NEW);
      SyncPair pair = new SyncPair(id, files.get(id), listing.items().get(id));
      pair.align(last);
      pair.source().ifPresent(sources::add);
      SyncEntry line =
          new SyncEntry(pair.fileDigest(), pair.adminDigest, pair.pid, pair.adminLeads);
      boolean stayedAway = last.isDeletion() && pair.item == null;
      if (!line.isDeletion()) {
        lines.put(id, line);
      } else if (!stayedAway && lines.size() < MOST_DELETIONS) {
        lines.put(id, SyncEntry.DELETION);
      }
    }
    syncState.replace(lines);
    warned.keySet().retainAll(lines.keySet());
    return sources;
  }

  /**
   * Only ports, devices and servers get a file. Other bundles' own configurations are not for the
   * user to edit.
   */
  private boolean needsFile(ConfigId id) {
    return id.isInstance()
        && (id.pid().startsWith(ConfigId.OUR_PIDS) || isKind.test(id.pid()))
        && ConfigId.ofFile(id.fileName()).equals(Optional.of(id));
  }

  /** A file and its configuration, either of which may be missing. */
  private final class SyncPair {
    final ConfigId id;
    final ConfigAdminAdapter.@Nullable AdminEntry item;
    @Nullable ConfigSource file;
    String adminDigest;
    String pid;
    boolean adminLeads;

    SyncPair(
        ConfigId id, @Nullable ConfigSource file, ConfigAdminAdapter.@Nullable AdminEntry item) {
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
          : FileContent.digestOf(etc.cfgs().content(id.fileName()).digest());
    }

    void align(SyncEntry last) {
      if (fileDigest().equals(adminDigest)) {
        warned.remove(id);
        return;
      }
      if (fileDigest().equals(last.file())) {
        adminLeads =
            adminDigest.equals(last.admin())
                ? last.adminLeads()
                : syncState.isSameSession() || (last.file().isEmpty() && last.adminLeads());
      }
      try {
        if (adminLeads) {
          copyToFile();
        } else {
          copyToAdmin();
        }
        warned.remove(id);
      } catch (IOException e) {
        warn(MessageText.cause(e));
      } catch (InvalidPathException
          | IllegalStateException
          | ReadOnlyConfigurationException
          | SecurityException e) {
        warn(MessageText.printable(e.toString()));
      }
    }

    Optional<ConfigSource> source() {
      if (!adminLeads) {
        return Optional.ofNullable(file);
      }
      return Optional.ofNullable(item)
          .map(ConfigAdminAdapter.AdminEntry::source)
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
        // Someone is saving the file. Try again when it has settled.
        return;
      }
      if (item == null) {
        Files.deleteIfExists(path);
        file = null;
      } else {
        ConfigKeys keys = item.source().keys();
        byte[] bytes = CfgFile.rewrite(id, oldBytes(path), keys);
        SafeFile.update(path, bytes, PasswordFilter.areIn(bytes));
        file = CfgFile.parse(id, home.show(name), FileContent.of(bytes));
      }
      etc.cfgs().take(name);
      adminLeads = false;
      LOG.info("{}: {} through Config Admin", home.show(name), item == null ? "deleted" : "saved");
    }

    private byte[] oldBytes(Path path) throws IOException {
      if (file == null) {
        return new byte[0];
      }
      FileContent old = etc.cfgs().content(id.fileName());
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
            "{}: the change is in effect, but cannot be copied to {}: {}",
            home.show(id.fileName()),
            adminLeads ? "this file" : "Config Admin",
            cause);
      }
    }
  }
}
