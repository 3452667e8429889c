package io.ferrule.console.setup;

import io.ferrule.console.http.HttpStatusException;
import io.ferrule.internal.text.SpreadsheetCell;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Adds rows to the end of a server's table, in its own columns. No existing line changes. */
final class TableAppender {
  private static final List<String> SEPARATORS = List.of(",", ";", "\t");
  private static final List<String> POINT = List.of("point", "name", "tag");
  private static final List<String> ADDRESS = List.of("address", "addr", "register", "object");
  private static final List<String> TYPE = List.of("type", "datatype", "format");

  private TableAppender() {}

  static String append(String table, List<ServerMap.MapRow> rows) throws HttpStatusException {
    for (String line : table.lines().filter(it -> !it.matches("[\"\\h]*#.*")).toList()) {
      for (String separator : SEPARATORS) {
        List<String> titles =
            Arrays.stream(line.split(separator + "(?=[^\"]*+(?:\"[^\"]*+\"[^\"]*+){0,200}+$)", -1))
                .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", ""))
                .toList();
        if (Stream.of(POINT, ADDRESS, TYPE).allMatch(names -> column(titles, names) >= 0)) {
          return append(table, rows, titles, separator);
        }
      }
    }
    throw HttpStatusException.bad(
        "cannot add to the server's table; give its columns the titles point, address and type");
  }

  private static String append(
      String table, List<ServerMap.MapRow> rows, List<String> titles, String separator) {
    String lineEnd = table.contains("\r\n") ? "\r\n" : "\n";
    StringBuilder text = new StringBuilder(table).append(table.endsWith("\n") ? "" : lineEnd);
    for (ServerMap.MapRow row : rows) {
      String[] cells = new String[titles.size()];
      Arrays.fill(cells, "");
      cells[column(titles, POINT)] = cell(row.point());
      cells[column(titles, ADDRESS)] = row.address();
      cells[column(titles, TYPE)] = row.type();
      if (titles.contains("description")) {
        cells[titles.indexOf("description")] = cell(row.description());
      }
      text.append(String.join(separator, cells)).append(lineEnd);
    }
    return text.toString();
  }

  /** A column's own title comes before the others that are accepted for it. */
  private static int column(List<String> titles, List<String> names) {
    return names.stream().mapToInt(titles::indexOf).filter(at -> at >= 0).findFirst().orElse(-1);
  }

  /** An apostrophe keeps a cell from being a formula or a comment. */
  private static String cell(String text) {
    String safe = text.startsWith("#") ? "'" + text : SpreadsheetCell.escapeFormula(text);
    return safe.matches("[^,;\t\"\r\n]*") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }
}
