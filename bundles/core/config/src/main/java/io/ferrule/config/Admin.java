package io.ferrule.config;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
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

/** Config Admin's configurations, by the ids that files have. */
final class Admin {
  private static final String FILE_NAME = "felix.fileinstall.filename";
  private static final String ANY_BUNDLE = "?";

  private final ConfigurationAdmin service;

  Admin(ConfigurationAdmin service) {
    this.service = service;
  }

  /**
   * One configuration.
   *
   * @param pid its own PID, which is generated unless it is {@code PID~NAME}
   * @param file the .cfg file that FileInstall ties it to, if any
   */
  record Item(String pid, Configuration configuration, Optional<Path> file, Source source) {
    boolean isIn(Path folder) {
      try {
        Path parent = file.map(Path::getParent).orElse(null);
        return parent != null && Files.isSameFile(parent, folder);
      } catch (IOException e) {
        return false;
      }
    }
  }

  /** The configurations, and as refused sources those whose names are no use. */
  record Listing(Map<Id, Item> items, List<Source> nameless) {}

  /**
   * Lists all configurations.
   *
   * @param known the id that each PID had last time: it keeps it against a newcomer, and when it is
   *     given a name that is no use
   */
  Listing list(Map<String, Id> known) throws IOException {
    List<Found> all = new ArrayList<>();
    for (Configuration configuration : configurations()) {
      Found.in(configuration).ifPresent(all::add);
    }
    all.sort(
        Comparator.comparing((Found found) -> !found.id.equals(known.get(found.pid)))
            .thenComparing(found -> found.file.isEmpty() && !found.pid.contains("~"))
            .thenComparing(found -> found.pid));
    Map<Id, Item> items = new HashMap<>();
    List<Source> nameless = new ArrayList<>();
    for (Found found : all) {
      Optional<String> fault = found.factory ? Id.faultOf(found.id.name()) : Optional.empty();
      Item holder = items.get(found.id);
      Id old = known.get(found.pid);
      if (fault.isEmpty() && holder == null) {
        items.put(found.id, found.as(found.id));
      } else if (old != null && !items.containsKey(old)) {
        items.put(old, found.as(old));
      } else {
        Source source = found.as(new Id(found.id.pid(), found.pid)).source();
        String why = fault.orElse(Words.quote(found.id.name()) + " is taken; choose another");
        Problem problem = source.problem(Severity.ERROR, KeyValues.NAME, why);
        nameless.add(
            Source.withoutFile(source.id(), source.place(), source.keys(), List.of(problem)));
      }
    }
    return new Listing(items, nameless);
  }

  /** Creates or updates a configuration, and returns its PID. */
  String put(Id id, @Nullable Item old, KeyValues keys) throws IOException {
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
        && (id.pid().startsWith(Id.OUR_PIDS)
            || !configuration.getPid().endsWith("~" + id.name()))) {
      properties.putIfAbsent(KeyValues.NAME, id.name());
    }
    configuration.update(FrameworkUtil.asDictionary(properties));
    return configuration.getPid();
  }

  /**
   * Deletes the configurations that have no file and would outlive an edit of the files: those that
   * it deletes and, in Karaf, those for which FileInstall is about to make a second.
   */
  void giveWayTo(Edits edits, Home home) throws IOException {
    for (Item item : list(Map.of()).items().values()) {
      Optional<Content> edit = edits.cfgs().get(item.source().id());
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

  private record Found(
      Configuration configuration,
      String pid,
      boolean factory,
      Optional<Path> file,
      Id id,
      Map<String, Object> properties) {

    static Optional<Found> in(Configuration configuration) {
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
        Optional<Id> filed =
            file.map(Path::getFileName)
                .flatMap(name -> Id.ofFile(name.toString()))
                .filter(named -> named.pid().equals(factory));
        Id id =
            factory == null
                ? new Id(pid, "")
                : filed.orElse(new Id(factory, nameOf(pid, factory, properties)));
        return Optional.of(
            new Found(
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

    Item as(Id given) {
      String place = "configuration " + Words.printable(pid);
      Source source = Source.withoutFile(given, place, KeyValues.of(given, properties), List.of());
      return new Item(pid, configuration, file, source);
    }

    private static String nameOf(String pid, String factory, Map<String, Object> properties) {
      return pid.startsWith(factory + "~")
          ? pid.substring(factory.length() + 1)
          : KeyValues.text(properties.get(KeyValues.NAME));
    }

    private static Optional<Path> fileOf(Map<String, Object> properties) {
      String uri = KeyValues.text(properties.get(FILE_NAME));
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
