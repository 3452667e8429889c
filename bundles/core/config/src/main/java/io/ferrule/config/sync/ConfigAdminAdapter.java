package io.ferrule.config.sync;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Reads and writes Config Admin's configurations, using the same ids as the .cfg files. */
public final class ConfigAdminAdapter {
  private static final String FILE_NAME = "felix.fileinstall.filename";
  private static final String ANY_BUNDLE = "?";

  private final ConfigurationAdmin service;

  public ConfigAdminAdapter(ConfigurationAdmin service) {
    this.service = service;
  }

  /**
   * One configuration.
   *
   * @param pid its own PID, which is generated unless it is {@code PID~NAME}
   * @param file the .cfg file that FileInstall ties it to, if any
   */
  record AdminEntry(
      String pid, Configuration configuration, Optional<Path> file, ConfigSource source) {
    boolean isIn(Path folder) {
      try {
        Path parent = file.map(Path::getParent).orElse(null);
        return parent != null && Files.isSameFile(parent, folder);
      } catch (IOException e) {
        return false;
      }
    }
  }

  /**
   * All configurations by id. Those whose name is invalid or already taken are listed in {@code
   * nameless}, each with its error.
   */
  record AdminListing(Map<ConfigId, AdminEntry> items, List<ConfigSource> nameless) {}

  /**
   * Lists all configurations.
   *
   * @param known the id that each PID had in the last listing. A PID keeps its id if a new
   *     configuration wants the same one, or if it is given an invalid name
   */
  AdminListing list(Map<String, ConfigId> known) throws IOException {
    List<RawConfiguration> all = new ArrayList<>();
    for (Configuration configuration : configurations()) {
      RawConfiguration.in(configuration).ifPresent(all::add);
    }
    all.sort(
        Comparator.comparing((RawConfiguration found) -> !found.id.equals(known.get(found.pid)))
            .thenComparing(found -> found.file.isEmpty() && !found.pid.contains("~"))
            .thenComparing(found -> found.pid));
    Map<ConfigId, AdminEntry> items = new HashMap<>();
    List<ConfigSource> nameless = new ArrayList<>();
    for (RawConfiguration found : all) {
      Optional<String> fault = found.factory ? ConfigId.faultOf(found.id.name()) : Optional.empty();
      AdminEntry holder = items.get(found.id);
      ConfigId old = known.get(found.pid);
      if (fault.isEmpty() && holder == null) {
        items.put(found.id, found.as(found.id));
      } else if (old != null && !items.containsKey(old)) {
        items.put(old, found.as(old));
      } else {
        ConfigSource source = found.as(new ConfigId(found.id.pid(), found.pid)).source();
        String why = fault.orElse(MessageText.quote(found.id.name()) + " is taken; choose another");
        Problem problem = source.problem(Severity.ERROR, ConfigKeys.NAME, why);
        nameless.add(
            ConfigSource.withoutFile(source.id(), source.place(), source.keys(), List.of(problem)));
      }
    }
    return new AdminListing(items, nameless);
  }

  /** Creates or updates a configuration, and returns its PID. */
  String put(ConfigId id, @Nullable AdminEntry old, ConfigKeys keys) throws IOException {
    Configuration configuration;
    if (old != null) {
      configuration = old.configuration();
    } else if (id.isInstance()) {
      configuration = service.getFactoryConfiguration(id.pid(), id.name(), ANY_BUNDLE);
    } else {
      configuration = service.getConfiguration(id.pid(), ANY_BUNDLE);
    }
    Map<String, Object> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    properties.putAll(keys.map());
    // The web console lists instances by this key, and one with a generated PID has no other name.
    if (id.isInstance()
        && (id.pid().startsWith(ConfigId.OUR_PIDS)
            || !configuration.getPid().endsWith("~" + id.name()))) {
      properties.putIfAbsent(ConfigKeys.NAME, id.name());
    }
    configuration.update(FrameworkUtil.asDictionary(properties));
    return configuration.getPid();
  }

  /**
   * Deletes the configurations without a file that would conflict with these edits: those whose
   * file the edits delete and, in Karaf, those that FileInstall is about to duplicate.
   */
  void deleteSupersededBy(FileEdits edits, HomeFolders home) throws IOException {
    for (AdminEntry item : list(Map.of()).items().values()) {
      Optional<FileContent> edit = edits.cfgs().get(item.source().id());
      boolean doubled = home.karaf() && !item.pid().contains("~");
      if (edit != null && (edit.isEmpty() || doubled) && !item.isIn(home.etc())) {
        item.configuration().delete();
      }
    }
  }

  private Configuration[] configurations() throws IOException {
    try {
      Configuration[] all = service.listConfigurations(null);
      return all == null ? new Configuration[0] : all;
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException("no filter was given", e);
    }
  }

  private record RawConfiguration(
      Configuration configuration,
      String pid,
      boolean factory,
      Optional<Path> file,
      ConfigId id,
      Map<String, Object> properties) {

    static Optional<RawConfiguration> in(Configuration configuration) {
      try {
        Dictionary<String, Object> dictionary = configuration.getProperties();
        if (dictionary == null) {
          return Optional.empty();
        }
        Map<String, Object> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Collections.list(dictionary.keys())
            .forEach(key -> properties.put(key, dictionary.get(key)));
        String pid = configuration.getPid();
        String factory = configuration.getFactoryPid();
        Optional<Path> file = fileOf(properties);
        Optional<ConfigId> filed =
            file.map(Path::getFileName)
                .flatMap(name -> ConfigId.ofFile(name.toString()))
                .filter(named -> named.pid().equals(factory));
        ConfigId id =
            factory == null
                ? new ConfigId(pid, "")
                : filed.orElse(new ConfigId(factory, nameOf(pid, factory, properties)));
        return Optional.of(
            new RawConfiguration(
                configuration,
                pid,
                factory != null,
                filed.isPresent() ? file : Optional.empty(),
                id,
                properties));
      } catch (IllegalStateException deletedMeanwhile) {
        return Optional.empty();
      }
    }

    AdminEntry as(ConfigId given) {
      String place = "configuration " + MessageText.printable(pid);
      ConfigSource source =
          ConfigSource.withoutFile(given, place, ConfigKeys.of(given, properties), List.of());
      return new AdminEntry(pid, configuration, file, source);
    }

    private static String nameOf(String pid, String factory, Map<String, Object> properties) {
      return pid.startsWith(factory + "~")
          ? pid.substring(factory.length() + 1)
          : ConfigKeys.text(properties.get(ConfigKeys.NAME));
    }

    private static Optional<Path> fileOf(Map<String, Object> properties) {
      String uri = ConfigKeys.text(properties.get(FILE_NAME));
      try {
        return uri.startsWith("file:")
            ? Optional.of(new File(URI.create(uri)).toPath())
            : Optional.empty();
      } catch (IllegalArgumentException e) {
        return Optional.empty();
      }
    }
  }
}
