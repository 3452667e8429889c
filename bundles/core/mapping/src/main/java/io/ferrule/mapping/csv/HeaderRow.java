package io.ferrule.mapping.csv;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DataType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table's header row: its line, its separator, and the position of each column. */
public final class HeaderRow {
  private static final int MOST_CHARACTERS_ABOVE = 65_536;
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern HINT = Pattern.compile("(?i)\\W?\"?sep=(.)\"?[,;\\s]*");

  private final int line;
  private final char separator;
  private final List<String> titles;
  private final ColumnTitles columns;
  private final Map<String, Integer> indexes = new HashMap<>();

  private HeaderRow(int line, char separator, List<String> titles, ColumnTitles columns) {
    this.line = line;
    this.separator = separator;
    this.titles = titles;
    this.columns = columns;
    for (int index = 0; index < titles.size(); index++) {
      String title = titles.get(index);
      String column = columns.find(title).orElse(null);
      if (column != null && (!indexes.containsKey(column) || ColumnTitles.isExact(title, column))) {
        indexes.put(column, index);
      }
    }
  }

  /** The first line with all the required columns; empty after an error if there is none. */
  public static Optional<HeaderRow> find(
      TableText text, ColumnTitles columns, TableProblems problems) throws IOException {
    List<String> lines = head(text);
    String separators = SEPARATORS;
    HeaderRow best = new HeaderRow(1, ',', List.of(), columns);
    for (int index = 0; index < lines.size() && !best.missing().isEmpty(); index++) {
      Matcher hint = HINT.matcher(lines.get(index));
      if (hint.matches() && !"\"#".contains(hint.group(1))) {
        separators = hint.group(1) + SEPARATORS;
      }
      for (int choice = 0; choice < separators.length(); choice++) {
        char separator = separators.charAt(choice);
        HeaderRow tried =
            new HeaderRow(index + 1, separator, split(lines.get(index), separator), columns);
        best = tried.missing().size() < best.missing().size() ? tried : best;
      }
    }
    if (!best.missing().isEmpty()) {
      problems.error(best.line, best.whatIsMissing());
      return Optional.empty();
    }
    best.checkTitles(problems);
    best.checkAbove(lines, problems);
    return Optional.of(best);
  }

  public int line() {
    return line;
  }

  public char separator() {
    return separator;
  }

  public List<String> titles() {
    return titles;
  }

  /** Negative if the table has no such column. */
  int indexOf(String column) {
    return indexes.getOrDefault(column, -1);
  }

  /** A line's cells, if it looks like a data row: its type column holds a data type. */
  Optional<List<String>> asRow(String text) {
    return Optional.of(split(text, separator))
        .filter(cells -> namesType(new RowCells(this, cells, 0).text("type")));
  }

  /** The column's title in this table, for a message. */
  String titleOf(String column) {
    int index = indexOf(column);
    return index < 0 || ColumnTitles.isExact(titles.get(index), column)
        ? column
        : BadInput.quote(titles.get(index));
  }

  private static List<String> head(TableText text) throws IOException {
    char[] head = new char[MOST_CHARACTERS_ABOVE];
    try (Reader reader = new BufferedReader(text.open())) {
      return new String(head, 0, Math.max(0, reader.read(head))).lines().toList();
    }
  }

  private static List<String> split(String line, char separator) {
    if (line.indexOf(separator) < 0) {
      return List.of();
    }
    try {
      List<List<String>> rows = new ArrayList<>();
      TableBody.split(new StringReader(line), separator, 1, (cells, at) -> rows.add(cells));
      return rows.isEmpty() ? List.of() : rows.get(0);
    } catch (IOException notCells) {
      // A title above the header may be any text.
      return List.of();
    }
  }

  private List<String> missing() {
    return columns.required().stream().filter(column -> !indexes.containsKey(column)).toList();
  }

  private String whatIsMissing() {
    String wanted = String.join(",", columns.required());
    return indexes.isEmpty()
        ? "no header row found; the table must start with a line such as " + wanted
        : "the header has no column " + String.join(" or ", missing()) + "; it needs " + wanted;
  }

  private void checkTitles(TableProblems problems) {
    for (int index = 0; index < titles.size(); index++) {
      String title = titles.get(index);
      String column = columns.find(title).orElse("");
      if (title.isEmpty() || indexOf(column) == index) {
        continue;
      }
      String quoted = "column " + BadInput.quote(title);
      if (column.isEmpty()) {
        String known = String.join(", ", columns.all());
        problems.warning(
            line,
            MakersTitles.consequence(ColumnTitles.key(title.replaceAll("[(\\[].*", "")))
                .map(text -> quoted + " is ignored: " + text + ", or use \"ferrule convert\"")
                .orElse(quoted + " is not known and is ignored; known are " + known));
        continue;
      }
      String chosen = titles.get(indexOf(column));
      boolean outranked =
          ColumnTitles.isExact(chosen, column) && !ColumnTitles.isExact(title, column);
      if (outranked || column.equals("description")) {
        problems.warning(line, quoted + " is ignored, as there is " + BadInput.quote(chosen));
      } else {
        problems.error(
            line,
            quoted + " and " + BadInput.quote(chosen) + " both give the " + column + "; keep one");
      }
    }
  }

  /** Sorting a sheet can move data rows above the header, where they would be skipped unnoticed. */
  private void checkAbove(List<String> lines, TableProblems problems) {
    for (int index = 0; index < line - 1; index++) {
      if (asRow(lines.get(index)).isPresent()) {
        problems.error(index + 1, "this row is above the header in line " + line + "; move it");
      }
    }
  }

  private static boolean namesType(String text) {
    try {
      DataType.parse(text);
      return true;
    } catch (BadInput title) {
      return false;
    }
  }
}
