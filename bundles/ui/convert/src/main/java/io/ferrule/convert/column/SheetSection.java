package io.ferrule.convert.column;

import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.file.SheetRow;
import io.ferrule.convert.file.Worksheet;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A header and the rows below it. A sheet can have several, each with its own columns.
 *
 * @param titles different from each other, and never empty
 * @param headerWidth the cells that the header has, with or without a title
 */
public record SheetSection(int line, List<String> titles, int headerWidth, List<SheetRow> rows) {
  private static final int MAX_ROWS_ABOVE = 200;
  private static final int MAX_SECTIONS = 200;
  private static final int MAX_SAMPLE = 2000;
  private static final Pattern NUMBER = Pattern.compile("(?i)[0-9][0-9a-fxh.,~ -]*");
  private static final Pattern SUBTITLE =
      Pattern.compile("(?i)\\W*(dec|decimal|hex|hexadecimal|start|end)\\W*");

  /** How many roles a row's cells name. It is 0 unless one of them is the address. */
  public static int headerScore(SheetRow row, ConvertOptions options) {
    if (row.cells().stream().anyMatch(cell -> NUMBER.matcher(cell).matches())) {
      return 0;
    }
    Set<ColumnRole> roles = EnumSet.noneOf(ColumnRole.class);
    for (String cell : row.filled()) {
      options
          .role(cell)
          .or(() -> ColumnRole.ofTitle(cell).map(ColumnRole.Match::role))
          .ifPresent(roles::add);
    }
    return roles.contains(ColumnRole.ADDRESS) || roles.contains(ColumnRole.OFFSET)
        ? roles.size()
        : 0;
  }

  /** The sections of a sheet; none if no row has known titles. */
  public static List<SheetSection> find(Worksheet sheet, ConvertOptions options) {
    List<SheetRow> rows = sheet.rows();
    List<Integer> headers = new ArrayList<>();
    for (int index = 0; index < rows.size() && headers.size() <= MAX_SECTIONS; index++) {
      if (headerScore(rows.get(index), options) >= 2) {
        headers.add(index);
      }
    }
    List<SheetSection> sections = new ArrayList<>();
    for (int each = 0; each < headers.size(); each++) {
      int end = each + 1 < headers.size() ? headers.get(each + 1) : rows.size();
      boolean subtitles =
          each > 0
              && headers.get(each) == headers.get(each - 1) + 1
              && isSubtitles(rows.get(headers.get(each)));
      if (subtitles) {
        sections.remove(sections.size() - 1);
      }
      sections.add(of(rows.subList(headers.get(subtitles ? each - 1 : each), end)));
    }
    return sections.stream().filter(section -> !section.rows().isEmpty()).toList();
  }

  /** For titles in an unknown language: the last row of words above the first with a number. */
  public static List<SheetSection> findByShape(Worksheet sheet) {
    List<SheetRow> rows = sheet.rows();
    for (int index = 0; index < Math.min(rows.size(), MAX_ROWS_ABOVE); index++) {
      List<String> cells = rows.get(index).filled();
      if (cells.size() >= 2 && cells.stream().anyMatch(cell -> NUMBER.matcher(cell).matches())) {
        return index > 0 && rows.get(index - 1).filled().size() >= 2
            ? List.of(of(rows.subList(index - 1, rows.size())))
            : List.of();
      }
    }
    return List.of();
  }

  /** Lists the titles in {@code --column} that no section has. */
  public static List<String> unknownTitles(List<SheetSection> sections, ConvertOptions options) {
    Set<String> titles = new LinkedHashSet<>(options.namedColumns());
    sections.forEach(
        section ->
            section.titles().stream().map(ConvertOptions::comparable).forEach(titles::remove));
    return List.copyOf(titles);
  }

  private static boolean isSubtitles(SheetRow row) {
    return row.filled().stream().anyMatch(cell -> SUBTITLE.matcher(cell).matches())
        && row.filled().stream().noneMatch(cell -> NUMBER.matcher(cell).matches());
  }

  /** A header can take two rows, as where "Address" stands above "Dec" and "Hex". */
  private static SheetSection of(List<SheetRow> rows) {
    SheetRow header = rows.get(0);
    boolean twoRows = rows.size() > 1 && isSubtitles(rows.get(1));
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    List<String> titles = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    String above = "";
    for (int index = 0; index < width; index++) {
      String below = twoRows ? rows.get(1).cell(index) : "";
      above = header.cell(index).isEmpty() && !below.isEmpty() ? above : header.cell(index);
      String title = (above + " " + below).strip();
      if (title.isEmpty() || !taken.add(ConvertOptions.comparable(title))) {
        title = (title + " (column " + (index + 1) + ")").strip();
      }
      titles.add(title);
    }
    int headerWidth = Math.max(header.cells().size(), twoRows ? rows.get(1).cells().size() : 0);
    return new SheetSection(
        header.line(), titles, headerWidth, rows.subList(twoRows ? 2 : 1, rows.size()));
  }

  /** The first cells of a column that hold something, from which its role is judged. */
  List<String> values(int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !CellWords.isNothing(cell))
        .limit(MAX_SAMPLE)
        .toList();
  }
}
