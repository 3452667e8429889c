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
 * Follows files and Config Admin while FileInstall copies between them.
 *
 * <p>FileInstall drops backslashes, expands {@code ${...}}, keeps comments and byte order marks,
 * takes half-written files and hands them over one by one. So a configuration that it ties to a
 * file is read from that file, to which it also saves what is changed in Config Admin.
 */
public final class KarafSync implements ConfigSync {
  private static final Logger LOG = LoggerFactory.getLogger(KarafSync.class);

  private final HomeFolders home;
  private final EtcFiles etc;
  private final ConfigAdminAdapter admin;
  private final boolean saves;
  private Map<String, ConfigId> known = Map.of();

  /** For each file that has been in Config Admin, its keys then. */
  private final Map<ConfigId, ConfigKeys> installed = new HashMap<>();

  /** Whether FileInstall saves changes at all is one of Karaf's settings. */
  public KarafSync(HomeFolders home, EtcFiles etc, ConfigAdminAdapter admin, boolean saves) {
    this.home = home;
    this.etc = etc;
    this.admin = admin;
    this.saves = saves;
  }

  /** As FileInstall reads its settings: the older one, despite its name, also saves when true. */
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
              // A file in etc that is not in our view has gone, or has not come to rest.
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

  /** Karaf's {@code config:edit --factory} makes up a file name, and the user gave the key name. */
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
      // FileInstall makes a new one, and deletes this one only if it had got to see the old file.
      item.configuration().delete();
    } catch (IOException | InvalidPathException | IllegalStateException e) {
      LOG.debug("{} has not been given its name", madeUp, e);
    }
  }

  /** Where it can, FileInstall deletes the file too, and we go by that. */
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

  /** The file's keys, with those values of Config Admin's that no reading of the file explains. */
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
