package io.ferrule.config.model;

import io.ferrule.api.config.Problem;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * All configuration at one moment.
 *
 * @param sources every configuration, of Ferrule or not, in order of id
 * @param tables those tables that some key's value names
 * @param tableNames every file in the tables folder
 * @param notices what is wrong with the files as a whole
 */
public record ConfigSnapshot(
    List<ConfigSource> sources,
    Map<String, FileContent> tables,
    Set<String> tableNames,
    List<Problem> notices) {
  public static final int MOST_BYTES_OF_ALL_TABLES = 16 * 1024 * 1024;

  /** Loads only the tables that some key's value names. */
  public static ConfigSnapshot of(
      Collection<ConfigSource> sources,
      Set<String> tableNames,
      Function<String, FileContent> tableLoader,
      List<Problem> notices) {
    List<ConfigSource> sorted =
        sources.stream().sorted(Comparator.comparing(ConfigSource::id)).toList();
    Map<String, FileContent> named = new TreeMap<>();
    long bytes = 0;
    for (ConfigSource source : sorted) {
      for (String value : source.keys().map().values()) {
        if (tableNames.contains(value) && !named.containsKey(value)) {
          FileContent table = tableLoader.apply(value);
          if (bytes + table.bytes().length > MOST_BYTES_OF_ALL_TABLES) {
            table =
                FileContent.faulty(
                    "is not read, since all tables together exceed the limit of 16 MiB");
          }
          bytes += table.bytes().length;
          named.put(value, table);
        }
      }
    }
    return new ConfigSnapshot(sorted, named, tableNames, notices);
  }

  public FileContent table(String name) {
    FileContent content = tables.get(name);
    return content != null
        ? content
        : FileContent.faulty("does not exist" + MessageText.didYouMean(name, tableNames));
  }

  /**
   * The tables that match any value of a source. Used when no kind says which keys name a table.
   */
  public Set<String> tablesOf(ConfigSource source) {
    return source.keys().map().values().stream()
        .filter(tables::containsKey)
        .collect(Collectors.toSet());
  }

  /** A digest that changes whenever an instance or a table changes. */
  public String digest() {
    StringBuilder all = new StringBuilder();
    for (ConfigSource source : sources) {
      if (source.id().isInstance()) {
        all.append(source.id()).append(source.keys().digest()).append(source.content().digest());
      }
    }
    tableNames.forEach(
        name ->
            all.append(name)
                .append('/')
                .append(tables.containsKey(name) ? table(name).digest() : ""));
    return FileContent.digestOf(all.toString());
  }
}
