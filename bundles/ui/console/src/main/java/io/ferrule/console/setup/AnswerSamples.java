package io.ferrule.console.setup;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Collects a few rows from each version of a converted table into one table, to read at once. */
final class AnswerSamples {
  private static final int POINTS_FOR_AN_ANSWER = 3;
  private static final int ROWS_COMPARED = 300;
  private static final String NAME = "name";
  private static final String EXPONENT = "exponent";

  /** A sample is one value, read at the usual interval. */
  private static final Set<String> NOT_COPIED = Set.of("count", "interval", "description");

  /** Each row without its name, and the name that it was given. */
  private final Map<Map<String, String>, String> rows = new LinkedHashMap<>();

  /**
   * One reading to show.
   *
   * @param label the point's name in the sheet
   * @param point its name in the table of samples
   */
  record Sample(String label, String point) {}

  /** The first readable rows of one version of the table, by name. */
  record Variant(Map<String, Map<String, String>> rows) {
    static Variant of(String table) {
      Map<String, Map<String, String>> rows = new LinkedHashMap<>();
      for (Map<String, String> row : parse(table, ROWS_COMPARED)) {
        if (!"w".equals(row.get("access"))) {
          row.keySet().removeAll(NOT_COPIED);
          rows.put(Objects.requireNonNullElse(row.remove(NAME), ""), row);
        }
      }
      return new Variant(rows);
    }
  }

  /**
   * The points that best tell one question's answers apart: those that every answer has, those that
   * no other open question changes, and those with a unit, whose plausible range the user knows.
   */
  static List<String> tellingPoints(List<Variant> answers, List<List<Variant>> otherOpen) {
    Comparator<String> best =
        Comparator.<String>comparingLong(
                name -> versions(answers, name).filter(Map::isEmpty).count())
            .thenComparingLong(
                name -> otherOpen.stream().filter(other -> differs(other, name)).count())
            .thenComparing(
                name -> versions(answers, name).noneMatch(row -> row.containsKey("unit")));
    return answers.stream()
        .flatMap(variant -> variant.rows().keySet().stream())
        .distinct()
        .filter(name -> differs(answers, name))
        .sorted(best)
        .limit(POINTS_FOR_AN_ANSWER)
        .toList();
  }

  private static boolean differs(List<Variant> answers, String name) {
    return versions(answers, name).distinct().count() > 1;
  }

  private static Stream<Map<String, String>> versions(List<Variant> answers, String name) {
    return answers.stream().map(variant -> variant.rows().getOrDefault(name, Map.of()));
  }

  /** Adds those of the points that this version has, with their exponents. */
  List<Sample> add(Variant variant, List<String> names) {
    List<Sample> samples = new ArrayList<>();
    for (String name : names) {
      Map<String, String> row = new LinkedHashMap<>(variant.rows().getOrDefault(name, Map.of()));
      if (row.containsKey(EXPONENT)) {
        Map<String, String> exponent = variant.rows().get(row.get(EXPONENT));
        if (exponent == null) {
          continue;
        }
        row.put(EXPONENT, nameOf(exponent));
      }
      if (!row.isEmpty()) {
        samples.add(new Sample(name, nameOf(row)));
      }
    }
    return samples;
  }

  private String nameOf(Map<String, String> row) {
    String next = "~sample" + (rows.size() + 1);
    return rows.computeIfAbsent(row, any -> next);
  }

  /** The samples, followed by the rows of a table, which may be empty. */
  String with(String table) {
    if (rows.isEmpty()) {
      return table;
    }
    List<Map<String, String>> all = new ArrayList<>();
    rows.forEach(
        (row, name) -> {
          Map<String, String> named = new LinkedHashMap<>(Map.of(NAME, name));
          named.putAll(row);
          all.add(named);
        });
    all.addAll(parse(table, Integer.MAX_VALUE));
    Set<String> columns = new LinkedHashSet<>();
    all.forEach(row -> columns.addAll(row.keySet()));
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().build(text)) {
      csv.writeRecord(columns);
      all.forEach(
          row -> csv.writeRecord(columns.stream().map(it -> row.getOrDefault(it, "")).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** The cells that are not empty, of a table as the converter writes it. */
  private static List<Map<String, String>> parse(String table, int most) {
    return CsvReader.builder()
        .commentStrategy(CommentStrategy.SKIP)
        .ofNamedCsvRecord(table)
        .stream()
        .limit(most)
        .map(
            record -> {
              Map<String, String> row = new LinkedHashMap<>(record.getFieldsAsMap());
              row.values().removeIf(String::isEmpty);
              return row;
            })
        .toList();
  }
}
