package io.ferrule.config;

import io.ferrule.api.config.Problem;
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
record Snapshot(
    List<Source> sources,
    Map<String, Content> tables,
    Set<String> tableNames,
    List<Problem> notices) {
  static final int MOST_BYTES_OF_ALL_TABLES = 16 * 1024 * 1024;

  /** Takes from the shelf only the tables that are named. */
  static Snapshot of(
      Collection<Source> sources,
      Set<String> tableNames,
      Function<String, Content> shelf,
      List<Problem> notices) {
    List<Source> sorted = sources.stream().sorted(Comparator.comparing(Source::id)).toList();
    Map<String, Content> named = new TreeMap<>();
    long bytes = 0;
    for (Source source : sorted) {
      for (String value : source.keys().map().values()) {
        if (tableNames.contains(value) && !named.containsKey(value)) {
          Content table = shelf.apply(value);
          if (bytes + table.bytes().length > MOST_BYTES_OF_ALL_TABLES) {
            table =
                Content.faulty("is not read, since all tables together pass the limit of 16 MiB");
          }
          bytes += table.bytes().length;
          named.put(value, table);
        }
      }
    }
    return new Snapshot(sorted, named, tableNames, notices);
  }

  Content table(String name) {
    Content content = tables.get(name);
    return content != null
        ? content
        : Content.faulty("does not exist" + Words.didYouMean(name, tableNames));
  }

  /** For when no kind says which of its keys name a table. */
  Set<String> tablesOf(Source source) {
    return source.keys().map().values().stream()
        .filter(tables::containsKey)
        .collect(Collectors.toSet());
  }

  /** The same for as long as no instance and no table changes. */
  String digest() {
    StringBuilder all = new StringBuilder();
    for (Source source : sources) {
      if (source.id().isInstance()) {
        all.append(source.id()).append(source.keys().digest()).append(source.content().digest());
      }
    }
    tableNames.forEach(
        name ->
            all.append(name)
                .append('/')
                .append(tables.containsKey(name) ? table(name).digest() : ""));
    return Content.digestOf(all.toString());
  }
}
