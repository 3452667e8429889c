package io.ferrule.config.sync;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.CfgLine;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Combines the files and Config Admin in Karaf, where FileInstall copies between them.
 *
 * <p>FileInstall drops backslashes, expands {@code ${...}}, leaves comments and byte order marks in
 * the values, reads half-written files and delivers files one by one. So a configuration that
 * FileInstall links to a file is read from that file instead. FileInstall saves changes made in
 * Config Admin to the same file.
 */
public final class KarafSync implements ConfigSync {
  private static final Logger LOG = LoggerFactory.getLogger(KarafSync.class);

  private final HomeFolders home;
  private final EtcFiles etc;
  private final ConfigAdminAdapter admin;
  private final boolean saves;
  private Map<String, ConfigId> known = Map.of();

  /** The keys that each file had when its configuration was last seen in Config Admin. */
  private final Map<ConfigId, ConfigKeys> installed = new HashMap<>();

  /** Whether FileInstall saves changes at all is one of Karaf's settings. */
  public KarafSync(HomeFolders home, EtcFiles etc, ConfigAdminAdapter admin, boolean saves) {
    this.home = home;
    this.etc = etc;
    this.admin = admin;
    this.saves = saves;
  }

  /**
   * Whether FileInstall saves changes to the files. Like FileInstall, this takes {@code
   * disableConfigSave = true} to mean that it does, despite the name.
   */
  public static boolean savesBy(Function<String, @Nullable String> settings) {
    return Stream.of("felix.fileinstall.enableConfigSave", "felix.fileinstall.disableConfigSave")
        .flatMap(key -> Stream.ofNullable(settings.apply(key)))
        .findFirst()
        .map(Boolean::parseBoolean)
        .orElse(true);
  }

  @Override
  public List<ConfigSource> sources() throws IOException {
    ConfigAdminAdapter.AdminListing listing = admin.list(known);
    etc.files().values().forEach(file -> renameGeneratedFile(file, listing.items().get(file.id())));
    Map<ConfigId, ConfigSource> files = etc.files();
    List<ConfigSource> sources = new ArrayList<>(listing.nameless());
    Map<String, ConfigId> ids = new HashMap<>();
    listing
        .items()
        .forEach(
            (id, item) -> {
              ids.put(item.pid(), id);
              // If its file is in etc but not in our list, that file was deleted or has not settled
              // yet.
              if (id.isInstance() && !files.containsKey(id) && !item.isIn(home.etc())) {
                sources.add(item.source());
              }
            });
    known = ids;
    installed.keySet().retainAll(files.keySet());
    for (ConfigSource file : files.values()) {
      ConfigAdminAdapter.AdminEntry item = listing.items().get(file.id());
      if (item != null) {
        installed.put(file.id(), file.keys());
      }
      if (item != null || !wasDeletedInAdmin(file)) {
        sources.add(merge(file, item));
      }
    }
    return sources;
  }

  /**
   * Karaf's {@code config:edit --factory} generates a file name. This renames the file after its
   * {@code name} key.
   */
  private void renameGeneratedFile(
      ConfigSource file, ConfigAdminAdapter.@Nullable AdminEntry item) {
    ConfigId named =
        new ConfigId(file.id().pid(), file.keys().map().getOrDefault(ConfigKeys.NAME, ""));
    String madeUp = file.id().fileName();
    if (item == null
        || item.pid().contains("~")
        || !item.isIn(home.etc())
        || !named.pid().startsWith(ConfigId.OUR_PIDS)
        || ConfigId.faultOf(named.name()).isPresent()
        || !etc.cfgs().isCurrent(madeUp)) {
      return;
    }
    try {
      Files.move(home.etc().resolve(madeUp), home.etc().resolve(named.fileName()));
      etc.cfgs().take(madeUp);
      etc.cfgs().take(named.fileName());
      LOG.info("{}: renamed to {}", home.show(madeUp), named.fileName());
      // FileInstall creates a new configuration, but deletes this one only if it saw the old file.
      item.configuration().delete();
    } catch (IOException | InvalidPathException | IllegalStateException e) {
      LOG.debug("{} has not been given its name", madeUp, e);
    }
  }

  /**
   * Detects a deletion in Config Admin that FileInstall cannot copy to the file. Otherwise
   * FileInstall deletes the file, and that is what counts.
   */
  private boolean wasDeletedInAdmin(ConfigSource file) {
    return file.keys().equals(installed.get(file.id()))
        && etc.cfgs().isCurrent(file.id().fileName())
        && !isSaved(file);
  }

  private ConfigSource merge(ConfigSource file, ConfigAdminAdapter.@Nullable AdminEntry item) {
    if (item == null || !file.id().isInstance() || !file.isReadable()) {
      return file;
    }
    ConfigKeys keys = item.source().keys();
    if (!item.isIn(home.etc())) {
      // A program has replaced all its properties, and with them the tie to the file.
      return file.with(keys);
    }
    return isSaved(file) ? file : file.with(withUnsaved(file, keys));
  }

  private boolean isSaved(ConfigSource file) {
    return saves
        && (!file.isReadable() || Files.isWritable(home.etc().resolve(file.id().fileName())));
  }

  /**
   * The file's keys, plus the values that were changed in Config Admin: those that FileInstall
   * cannot have read from the file.
   */
  private ConfigKeys withUnsaved(ConfigSource file, ConfigKeys inAdmin) {
    Properties asJava = new Properties();
    try {
      asJava.load(new ByteArrayInputStream(etc.cfgs().content(file.id().fileName()).bytes()));
    } catch (IOException | IllegalArgumentException e) {
      return file.keys();
    }
    Map<String, String> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    keys.putAll(file.keys().map());
    inAdmin
        .map()
        .forEach(
            (key, value) -> {
              String read = asJava.getProperty(key, "").strip();
              if (CfgLine.KEY.matcher(key).matches()
                  && !read.equals(value)
                  && !read.contains("${")) {
                keys.put(key, value);
              }
            });
    return ConfigKeys.of(file.id(), keys);
  }
}
